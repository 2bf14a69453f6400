/** The descent through the folders of a tree, or through its modules. */
package org.kbuildlint.kbuild;
