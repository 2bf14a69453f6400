package org.kbuildlint.preprocessor;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.source.Decoding;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;

/**
 * A line by which the preprocessor, the assembler, dtc or rustc pulls in another file.
 *
 * @param operand the file's name, or the text that computes it
 */
public record Include(Form form, String operand, int line) {
  /** How the operand leads to a file. */
  public enum Form {
    /** A name that is looked for beside the includer first. */
    QUOTED,
    /** A name that is looked for on the search path. */
    SEARCHED,
    /** The path of a Rust module from the file that declares it. */
    MODULE,
    /** Macros that spell a name. */
    COMPUTED,
    /** An operand of the assembler that is no plain name, such as a macro's parameter. */
    PASSED
  }

  /** Gives all that a file has, the assembler's too. */
  static final SourceTree.Reader<List<Include>> READER =
      (content, length) ->
          Stream.concat(
                  OutlineReader.read(content, length).includes().stream(),
                  new String(content, 0, length, StandardCharsets.ISO_8859_1).contains(".inc")
                      ? CodeLine.in(content, length).stream().flatMap(Include::ofAssembler)
                      : Stream.empty())
              .toList();

  private static final int MAX_OPERAND = 1_000;
  private static final List<String> OF_DTC = List.of("/include/", "/incbin/");

  private static final SourceTree.Reader<List<Include>> IN_DEVICE_TREE =
      (content, length) ->
          Stream.concat(
                  OutlineReader.read(content, length).includes().stream(),
                  new String(content, 0, length, StandardCharsets.ISO_8859_1).contains("/inc")
                      ? ofDtc(CodeLine.in(content, length))
                      : Stream.empty())
              .toList();

  /** Those of a file, in the language that its name tells. C's inline assembly is left out. */
  public static List<Include> in(SourceTree tree, String path) {
    return switch (FileKind.of(path)) {
      case RUST -> RustFile.at(tree, path).includes();
      case DEVICE_TREE -> inDeviceTree(tree, path);
      default ->
          path.endsWith(".c") || path.endsWith(".h")
              ? Outline.of(tree, path).includes()
              : tree.digestIfReadable(READER, path).orElse(List.of());
    };
  }

  /** Those of a file of any name that is a part of a device tree. */
  public static List<Include> inDeviceTree(SourceTree tree, String path) {
    return tree.digestIfReadable(IN_DEVICE_TREE, path).orElse(List.of());
  }

  /**
   * The name may follow the keyword on the next line, and may be a macro. It is searched for, since
   * dtc runs after the preprocessor and no longer knows which file the line came from.
   */
  private static Stream<Include> ofDtc(List<CodeLine> lines) {
    List<Include> includes = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      CodeLine line = lines.get(i);
      String next = i + 1 < lines.size() ? lines.get(i + 1).text() : "";
      for (String keyword : OF_DTC) {
        for (int at = line.text().indexOf(keyword);
            at >= 0;
            at = line.text().indexOf(keyword, at + 1)) {
          String rest =
              StringUtils.stripStart(
                  StringUtils.mid(line.text(), at + keyword.length(), MAX_OPERAND) + " " + next,
                  " \t(");
          boolean isInPath = at > 0 && !Character.isWhitespace(line.text().charAt(at - 1));
          naming(rest, line.number())
              .map(one -> new Include(Form.SEARCHED, one.operand, one.line))
              .or(
                  () ->
                      Optional.of(rest)
                          .filter(
                              macro ->
                                  !isInPath
                                      && !macro.isEmpty()
                                      && Character.isUpperCase(macro.charAt(0)))
                          .map(
                              macro ->
                                  new Include(
                                      Form.COMPUTED,
                                      StringUtils.substringBefore(macro, ' '),
                                      line.number())))
              .ifPresent(includes::add);
        }
      }
    }
    return includes.stream();
  }

  /** What an include of this text does, if it is a name in quotes or angle brackets. */
  public static Optional<Include> naming(String text, int line) {
    String name =
        text.startsWith("<") || text.startsWith("\"")
            ? StringUtils.substringBefore(text.substring(1), text.startsWith("<") ? '>' : '"')
            : "";
    return name.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Include(text.startsWith("<") ? Form.SEARCHED : Form.QUOTED, decoded(name), line));
  }

  /**
   * The name that some bytes spell. Equal names share one string, since a tree has half a million.
   */
  static String decoded(String bytes) {
    return Decoding.text(bytes.getBytes(StandardCharsets.ISO_8859_1)).intern();
  }

  /**
   * Such a directive may follow a label, or stand in a macro or in the string of an {@code asm}
   * statement.
   */
  private static Stream<Include> ofAssembler(CodeLine line) {
    return PathWord.in(line.text().contains(".inc") ? line.text() : "").stream()
        .filter(word -> word.text().endsWith(".incbin") || word.text().endsWith(".include"))
        .map(
            word ->
                StringUtils.mid(line.text(), word.offset() + word.text().length(), MAX_OPERAND)
                    .replace("\\t", " ")
                    .strip())
        .filter(
            operand ->
                !operand.isEmpty()
                    && (Character.isJavaIdentifierPart(operand.charAt(0))
                        || "\"\\#".indexOf(operand.charAt(0)) >= 0))
        .map(
            operand ->
                naming(operand.replace("\\\"", "\""), line.number())
                    .filter(plain -> StringUtils.containsNone(plain.operand, " \\"))
                    .map(plain -> new Include(Form.SEARCHED, plain.operand, plain.line))
                    .orElse(new Include(Form.PASSED, operand, line.number())));
  }

  /** Whether the operand is the file's name. */
  public boolean isPlain() {
    return form != Form.COMPUTED && form != Form.PASSED;
  }

  public boolean namesHeader() {
    return isPlain() && operand.endsWith(".h");
  }
}
