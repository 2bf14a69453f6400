/** Reads C and assembly files: their directives, their definitions, and which includes which. */
package org.kbuildlint.preprocessor;
