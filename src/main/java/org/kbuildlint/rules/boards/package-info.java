/** The rule on defconfigs and fragments. */
package org.kbuildlint.rules.boards;
