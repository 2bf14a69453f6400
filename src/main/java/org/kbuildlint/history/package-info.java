/** What becomes of dead files over time, and the commits that kill them. */
package org.kbuildlint.history;
