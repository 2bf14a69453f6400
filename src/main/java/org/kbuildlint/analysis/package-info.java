/** What a tree can build, and the class of each of its sources. */
package org.kbuildlint.analysis;
