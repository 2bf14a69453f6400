/** Works out what a shell command would print, where that follows from its text and the tree. */
package org.kbuildlint.make.shell;
