/** The tree as a read-only value, with its paths and places. */
package org.kbuildlint.source;
