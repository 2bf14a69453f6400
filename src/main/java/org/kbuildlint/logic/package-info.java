/** Presence conditions, and the solver. */
package org.kbuildlint.logic;
