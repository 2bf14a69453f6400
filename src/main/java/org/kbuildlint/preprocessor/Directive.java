package org.kbuildlint.preprocessor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.source.Decoding;

/**
 * A line by which the preprocessor or the assembler pulls in another file.
 *
 * @param operand the file's name, or the text that computes it
 */
record Directive(Form form, String operand) {
  /** How the operand leads to a file. */
  enum Form {
    /** A name that is looked for beside the includer first. */
    QUOTED,
    /** A name that is looked for on the search path. */
    SEARCHED,
    /** Macros that spell a name. */
    COMPUTED,
    /** An operand of the assembler that is no plain name, such as a macro's parameter. */
    PASSED
  }

  private static final Pattern PREPROCESSOR =
      Pattern.compile(
          "[ \\t]*+(?:#|%:)[ \\t]*+(include_next|include|import|embed)\\b[ \\t]*+(.++)");
  private static final Pattern NAME = Pattern.compile("[\"<]([^\">]++)");
  private static final Pattern MACRO = Pattern.compile("\\w++\\s*+(\\(.*\\)\\s*+)?");

  /** It may follow a label, or stand in a macro or in the string of an {@code asm} statement. */
  private static final Pattern ASSEMBLER =
      Pattern.compile("\\.inc(?:bin|lude)\\b(?:\\\\t|[ \\t])*+(?=([\\w\"\\\\#].{0,1000}+))");

  private static final Pattern ASSEMBLER_NAME = Pattern.compile("\\\\?\"([^\\s\"\\\\]++)\\\\?\"");

  /** The code has one character for each byte, and no comments. */
  static List<Directive> allIn(String code) {
    List<Directive> directives = new ArrayList<>();
    for (Matcher line :
        code.lines()
            .filter(Directive::mayPullIn)
            .map(PREPROCESSOR::matcher)
            .filter(Matcher::lookingAt)
            .toList()) {
      String operand = line.group(2);
      if (MACRO.matcher(operand).matches()) {
        directives.add(new Directive(Form.COMPUTED, operand.strip()));
      }
      boolean skipsOwnFolder = line.group(1).equals("include_next");
      naming(operand)
          .map(plain -> skipsOwnFolder ? new Directive(Form.SEARCHED, plain.operand) : plain)
          .ifPresent(directives::add);
    }
    for (Matcher line = ASSEMBLER.matcher(code.contains(".inc") ? code : ""); line.find(); ) {
      Matcher name = ASSEMBLER_NAME.matcher(line.group(1));
      directives.add(
          name.lookingAt()
              ? new Directive(Form.SEARCHED, decoded(name.group(1)))
              : new Directive(Form.PASSED, line.group(1).strip()));
    }
    return directives.stream().distinct().toList();
  }

  /** Far cheaper than the pattern. */
  private static boolean mayPullIn(String line) {
    return line.indexOf('#') >= 0 || line.contains("%:");
  }

  /** What an include of this operand does, if it is a name in quotes or angle brackets. */
  static Optional<Directive> naming(String operand) {
    Matcher name = NAME.matcher(operand);
    return name.lookingAt()
        ? Optional.of(
            new Directive(
                operand.startsWith("<") ? Form.SEARCHED : Form.QUOTED, decoded(name.group(1))))
        : Optional.empty();
  }

  private static String decoded(String bytes) {
    return Decoding.text(bytes.getBytes(ISO_8859_1));
  }

  boolean isPlain() {
    return form == Form.QUOTED || form == Form.SEARCHED;
  }

  boolean namesHeader() {
    return isPlain() && operand.endsWith(".h");
  }
}
