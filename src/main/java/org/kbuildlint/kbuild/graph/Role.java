package org.kbuildlint.kbuild.graph;

/** What the build compiles a source for. An earlier role outranks a later one. */
public enum Role {
  UNIT,
  LIBRARY,
  HOST_PROGRAM,
  EXTRA_TARGET,
  /** A rule needs the file, but does not hand it to a compiler itself. */
  PREREQUISITE
}
