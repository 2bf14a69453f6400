/** Decides and words the conditions of the build. */
package org.kbuildlint.analysis.conditions;
