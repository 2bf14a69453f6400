package org.kbuildlint.analysis;

/**
 * One way to run the build of an architecture.
 *
 * @param name the value of {@code ARCH}, such as {@code i386}; empty in a tree that needs none
 * @param architecture its folder under {@code arch/}, such as {@code x86}, or empty
 */
public record Variant(String name, String architecture) {}
