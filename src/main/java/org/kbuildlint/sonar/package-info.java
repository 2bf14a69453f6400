/** The entry point of the plugin. */
package org.kbuildlint.sonar;
