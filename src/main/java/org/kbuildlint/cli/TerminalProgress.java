package org.kbuildlint.cli;

import java.io.PrintWriter;
import org.kbuildlint.source.Progress;

/**
 * Shows the current phase on one line of a terminal. The launcher says whether there is one, and
 * the benchmark asks for a line for each phase with its start time instead.
 */
final class TerminalProgress implements Progress {
  private static final String ERASE_LINE = "\r\u001b[K";

  private final PrintWriter err;
  private final String mode =
      System.getProperty("kbuildlint.progress", System.console() == null ? "none" : "terminal");
  private final long start = System.nanoTime();
  private boolean isShown;

  TerminalProgress(PrintWriter err) {
    this.err = err;
  }

  @Override
  public synchronized void begin(String phase) {
    if (mode.equals("timed")) {
      err.println("phase " + (System.nanoTime() - start) / 1_000_000 + " " + phase);
    } else if (mode.equals("terminal")) {
      err.print(ERASE_LINE + phase + "...");
      err.flush();
    }
    isShown = true;
  }

  boolean isOnTerminal() {
    return mode.equals("terminal");
  }

  synchronized void clear() {
    if (isShown && mode.equals("timed")) {
      begin("Explaining and printing");
    } else if (isShown && mode.equals("terminal")) {
      err.print(ERASE_LINE);
      err.flush();
    }
    isShown = false;
  }
}
