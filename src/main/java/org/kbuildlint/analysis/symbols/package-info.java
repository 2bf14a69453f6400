/** What uses each Kconfig symbol. */
package org.kbuildlint.analysis.symbols;
