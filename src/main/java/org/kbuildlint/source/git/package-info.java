/** A tree as it was at a git revision. */
package org.kbuildlint.source.git;
