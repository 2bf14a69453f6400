/** What the build can come to, and when. */
package org.kbuildlint.kbuild.graph;
