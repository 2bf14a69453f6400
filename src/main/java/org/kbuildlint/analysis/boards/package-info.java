/** The configurations that a team ships: what they compile, and which of their lines do nothing. */
package org.kbuildlint.analysis.boards;
