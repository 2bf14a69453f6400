/** One class for each rule. */
package org.kbuildlint.rules.checks;
