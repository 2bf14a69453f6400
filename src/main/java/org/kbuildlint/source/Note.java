package org.kbuildlint.source;

/** One line of evidence: a place, and a plain sentence about it. */
public record Note(Location location, String message) {}
