/** The symbols of one architecture. */
package org.kbuildlint.kconfig.model;
