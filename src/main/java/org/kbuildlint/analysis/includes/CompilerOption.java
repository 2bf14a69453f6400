package org.kbuildlint.analysis.includes;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.syntax.Builtin;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.SourceTree;

/**
 * An option for the preprocessor, as the text of a build file or a script shows it. Options are
 * read wherever they stand, comments included, since flags cost much to evaluate.
 *
 * @param operand with an unknown piece for each variable
 * @param variable the one that the option is assigned to, or empty
 * @param isStray whether it stands in a comment or in a command that names no compiler, or is only
 *     a pattern for other options
 */
public record CompilerOption(Kind kind, String operand, String variable, boolean isStray) {
  /** What an option does. */
  public enum Kind {
    /** {@code -I} and its kin. */
    SEARCHES,
    /** {@code -D} and {@code -U}. */
    DEFINES,
    /** {@code -include} and {@code -imacros}. */
    FORCES
  }

  /** Stands for the folder whose Makefile is read, which an included file does not know. */
  static final String OWN_FOLDER = "/<folder>";

  private static final Map<String, String> PLACES =
      Map.of("src", OWN_FOLDER, "obj", OWN_FOLDER, "srctree", ".", "objtree", ".");
  private static final Map<String, Kind> KINDS =
      Map.of(
          "-I",
          Kind.SEARCHES,
          "-iquote",
          Kind.SEARCHES,
          "-idirafter",
          Kind.SEARCHES,
          "-isystem",
          Kind.SEARCHES,
          "-D",
          Kind.DEFINES,
          "-U",
          Kind.DEFINES,
          "-include",
          Kind.FORCES,
          "-imacros",
          Kind.FORCES,
          "--include",
          Kind.FORCES,
          "--imacros",
          Kind.FORCES);
  private static final int MAX_OPERAND = 1_000;
  private static final SourceTree.Parser<List<CompilerOption>> IN_SCRIPT = (path, text) -> in(text);
  private static final SourceTree.Parser<List<CompilerOption>> IN_MAKEFILE =
      (path, text) -> in(text).isEmpty() ? List.of() : in(ParsedMakefile.parse(path, text));

  /** Those of a file. Any that is not known to be a script is read as a Makefile. */
  public static List<CompilerOption> in(SourceTree tree, String path) {
    boolean isScript =
        FileKind.of(path) == FileKind.SHELL_SCRIPT || FileKind.of(path) == FileKind.OTHER_SCRIPT;
    return tree.parsed(isScript ? IN_SCRIPT : IN_MAKEFILE, path);
  }

  private static List<CompilerOption> in(ParsedMakefile makefile) {
    return Stream.concat(
            makefile.statements().flatMap(CompilerOption::in),
            makefile.comments().flatMap(text -> in(text, "")).map(CompilerOption::asStray))
        .toList();
  }

  /** Those of a command line, or of a text in a language that we do not parse. */
  public static List<CompilerOption> in(String text) {
    return scan(text, "");
  }

  private static Stream<CompilerOption> in(Statement statement) {
    String variable = statement instanceof Statement.Assign assign ? assign.name().text() : "";
    boolean namesNoCompiler =
        KbuildText.recipeIn(statement)
            .filter(command -> !command.outline(KbuildText.TOOLS).contains(KbuildText.TOOLCHAIN))
            .isPresent();
    return statement.texts().stream()
        .flatMap(text -> in(text, variable))
        .map(option -> namesNoCompiler ? option.asStray() : option);
  }

  /** Those such as the first two arguments of {@code $(patsubst -I%,-idirafter%,$(flags))}. */
  private static Stream<String> patternsForOptionsIn(MakeText text) {
    return Stream.of(Builtin.PATSUBST, Builtin.FILTER, Builtin.FILTER_OUT)
        .flatMap(text::calls)
        .map(call -> call.arguments().stream().map(argument -> argument.outline(PLACES)).toList())
        .filter(arguments -> arguments.get(0).strip().equals("-I%"))
        .flatMap(arguments -> arguments.stream().filter(argument -> argument.endsWith("%")));
  }

  private CompilerOption asStray() {
    return new CompilerOption(kind, operand, variable, true);
  }

  private static Stream<CompilerOption> in(MakeText text, String variable) {
    return text.text().indexOf('-') < 0
        ? Stream.empty()
        : Stream.concat(
                text.outlines(PLACES),
                text.calls(Builtin.ADDPREFIX)
                    .map(call -> call.arguments().get(0).outline(PLACES))
                    .filter(prefix -> prefix.startsWith("-I"))
                    .map(prefix -> prefix + Unknowns.ANYTHING))
            .flatMap(
                outline ->
                    scan(outline, variable).stream()
                        .map(
                            option ->
                                patternsForOptionsIn(text).anyMatch(outline::equals)
                                    ? option.asStray()
                                    : option));
  }

  private static List<CompilerOption> scan(String text, String variable) {
    List<CompilerOption> options = new ArrayList<>();
    for (int dash = text.indexOf('-');
        dash >= 0 && dash + 1 < text.length();
        dash = text.indexOf('-', dash + 1)) {
      char before = dash == 0 ? ' ' : text.charAt(dash - 1);
      if ("IDUi-".indexOf(text.charAt(dash + 1)) < 0
          || before == '-'
          || before == '_'
          || Character.isLetterOrDigit(before)) {
        continue;
      }
      for (var option : KINDS.entrySet()) {
        if (text.startsWith(option.getKey(), dash)) {
          // Quotes may stand around the whole option.
          int close = before == '"' || before == '\'' ? text.indexOf(before, dash) : -1;
          String operand =
              operandAt(
                  close < 0 || option.getValue() != Kind.SEARCHES ? text : text.substring(0, close),
                  dash + option.getKey().length(),
                  option.getValue());
          // The toolchain's own folder comes from a command, and lies outside the tree.
          if (!(option.getKey().equals("-isystem") && operand.equals(Unknowns.ANYTHING))) {
            options.add(new CompilerOption(option.getValue(), operand, variable, false));
          }
        }
      }
    }
    return options;
  }

  /** An operand that is missing is one that a function such as {@code $(addprefix)} adds. */
  private static String operandAt(String text, int start, Kind kind) {
    String rest =
        StringUtils.stripStart(
            StringUtils.mid(text, start, MAX_OPERAND), kind == Kind.FORCES ? " \t=," : " \t");
    int end = StringUtils.indexOfAny(rest, ' ', '\t', '\n', ',');
    List<Invocation> commands = Invocation.in("_" + (end < 0 ? rest : rest.substring(0, end)));
    String word =
        commands.stream()
            .flatMap(command -> command.words().stream())
            .map(Word::text)
            .filter(first -> first.startsWith("_"))
            .findFirst()
            .orElse("_")
            .substring(1);
    return word.isEmpty()
        ? Unknowns.ANYTHING
        : word.replace("%", Unknowns.ANYTHING).replace("{", Unknowns.ANYTHING);
  }

  /** The name of the macro, or as much of its start as is spelt out. */
  public String macro() {
    int end = 0;
    while (end < operand.length() && Character.isJavaIdentifierPart(operand.charAt(end))) {
      end++;
    }
    return operand.substring(0, end);
  }

  /** Whether the macro's name goes on with what a variable or a function gives. */
  public boolean isComputed() {
    return operand.equals(macro())
        ? operand.endsWith("_")
        : Unknowns.isIn(operand.substring(macro().length(), macro().length() + 1));
  }

  /** The operand as a path, with a star for each unknown piece. */
  String pathIn(String folder) {
    String path = Unknowns.asGlob(operand);
    int own = path.lastIndexOf(OWN_FOLDER);
    return own < 0
        ? path
        : (folder.isEmpty() ? "." : folder) + path.substring(own + OWN_FOLDER.length());
  }
}
