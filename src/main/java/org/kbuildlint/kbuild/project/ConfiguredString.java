package org.kbuildlint.kbuild.project;

import org.kbuildlint.source.Location;

/** A value that one of the tree's defconfigs, or a default in Kconfig, gives to a string symbol. */
public record ConfiguredString(String symbol, String value, Location place) {}
