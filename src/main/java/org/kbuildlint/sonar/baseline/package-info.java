/**
 * Which branch is scanned, and how to find its baseline when the analysis cache does not hold it.
 */
package org.kbuildlint.sonar.baseline;
