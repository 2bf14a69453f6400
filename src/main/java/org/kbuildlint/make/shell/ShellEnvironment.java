package org.kbuildlint.make.shell;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.kbuildlint.logic.Condition;

/** What a command can find out about the world. Texts may hold pieces that are not known. */
public interface ShellEnvironment {
  /** What a test of a file asks for. */
  enum FileTest {
    ANY,
    FILE,
    FOLDER
  }

  /** The absolute folder in which commands start. */
  String folder();

  /** When an absolute path names something of that kind. */
  Condition has(String path, FileTest kind);

  /** When {@code cd} to an absolute path succeeds. */
  Condition canEnter(String folder);

  /** The absolute path without links, if it is surely there. */
  Optional<String> realPath(String path);

  boolean isKnown(String text);

  /** When two texts are the same. */
  Condition equal(String left, String right);

  /** A condition that may go either way. */
  Condition guess();

  /** The text after a change to each character by itself. */
  String translated(String text, String change, UnaryOperator<String> work);

  /** The text after a change to it as a whole. Equal changes have equal names. */
  String changed(String text, String change, UnaryOperator<String> work);
}
