/** Raises findings as issues, and works out which of those count if someone accepts them. */
package org.kbuildlint.sonar.issues;
