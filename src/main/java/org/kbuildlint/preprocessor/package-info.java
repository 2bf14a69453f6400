/** Finds what C and assembly files pull in. */
package org.kbuildlint.preprocessor;
