/** The grounds for and against a file that is not built, or not there. */
package org.kbuildlint.analysis.files;
