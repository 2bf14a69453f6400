package org.kbuildlint.source;

/** Hears how far a long piece of work has come. May be called from any thread. */
@FunctionalInterface
public interface Progress {
  Progress SILENT = phase -> {};

  /** A phase begins, such as "Reading Kconfig", and the one before it is over. */
  void begin(String phase);
}
