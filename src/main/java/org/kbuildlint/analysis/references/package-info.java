/**
 * The references that some configuration compiles without a definition that they can be linked to.
 */
package org.kbuildlint.analysis.references;
