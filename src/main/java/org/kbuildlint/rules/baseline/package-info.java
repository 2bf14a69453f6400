/** Tells new findings from those that an earlier state had. */
package org.kbuildlint.rules.baseline;
