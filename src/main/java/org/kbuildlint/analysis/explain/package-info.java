/** Answers why a file is built, or is not. */
package org.kbuildlint.analysis.explain;
