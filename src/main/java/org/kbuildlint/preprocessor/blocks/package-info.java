/** Reads the conditional directives of C, header and assembly files. */
package org.kbuildlint.preprocessor.blocks;
