/** Turns one run of make into one summary. */
package org.kbuildlint.kbuild.folder;
