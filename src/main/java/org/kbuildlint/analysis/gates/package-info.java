/** Finds the gates that never open, and why. */
package org.kbuildlint.analysis.gates;
