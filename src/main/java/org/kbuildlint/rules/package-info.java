/** Runs the rules on an analysis, under the settings of a team. */
package org.kbuildlint.rules;
