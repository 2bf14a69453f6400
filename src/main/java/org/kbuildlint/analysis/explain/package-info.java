/** Answers why a file is built, and with which configuration. */
package org.kbuildlint.analysis.explain;
