/** The variants of a tree, and what make starts with. */
package org.kbuildlint.kbuild.project;
