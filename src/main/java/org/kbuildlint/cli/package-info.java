/** The command line. */
package org.kbuildlint.cli;
