/** What differs between the projects that use Kbuild. */
package org.kbuildlint.kbuild.dialect;
