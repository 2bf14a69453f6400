package org.kbuildlint.make.value;

import org.kbuildlint.logic.Atom;

/**
 * A fact about the build machine, such as a command's output, that may go either way.
 *
 * @param name the same for the same test of the same unknown text, whichever run of make asks
 */
public record Probe(String name) implements Atom {}
