package org.kbuildlint.make.value;

import org.kbuildlint.logic.Atom;

/** A fact about the build machine, such as a command's output, that may go either way. */
public record Probe(int number) implements Atom {}
