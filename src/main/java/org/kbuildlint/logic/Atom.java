package org.kbuildlint.logic;

/** A named fact that is true or false in a configuration. Equal atoms are the same variable. */
public interface Atom {}
