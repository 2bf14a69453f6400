/** Commits, and a tree as it was at one of them. */
package org.kbuildlint.source.git;
