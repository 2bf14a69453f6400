/** What a plain {@code make} builds, and what a change does to that. */
package org.kbuildlint.analysis.change;
