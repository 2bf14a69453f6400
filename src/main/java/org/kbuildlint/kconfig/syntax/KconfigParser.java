package org.kbuildlint.kconfig.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.syntax.Lexer.Token;
import org.kbuildlint.kconfig.syntax.Statement.Flag;
import org.kbuildlint.kconfig.syntax.Statement.Kind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Parses one Kconfig file, in the syntax of any generation. Each statement is handed on as soon as
 * it is whole, because a sourced file may define the macros that the next line uses. A bad line
 * becomes an error statement.
 */
public final class KconfigParser {
  private static final Set<String> ASSIGNMENTS = Set.of("=", ":=", "+=");
  private static final Pattern OLD_VARIABLE = Pattern.compile("\\$(\\w+)");
  private static final Set<String> STARTS =
      Set.of("config", "menuconfig", "choice", "menu", "comment", "if", "source");
  private static final Set<String> ATTRIBUTES =
      Set.of(
          "bool",
          "tristate",
          "string",
          "int",
          "hex",
          "prompt",
          "def_bool",
          "def_tristate",
          "default",
          "depends",
          "select",
          "imply",
          "range",
          "visible",
          "on",
          "option",
          "optional",
          "modules",
          "transitional",
          "boolean");
  private static final Pattern PATH = Pattern.compile("source|Kconfig|\\w/\\w");

  private final String path;
  private final String source;
  private final Syntax syntax;
  private final Lexer lexer;
  private final ExprParser expressions;
  private final Consumer<Statement> listener;
  private final int firstLine;
  private final List<KconfigChunk> passages = new ArrayList<>();
  private final List<Statement> ofPassage = new ArrayList<>();
  private int passageStart;
  private int passageLine;
  private @Nullable Statement open;
  private Location location;
  private @Nullable List<String> lines;

  public KconfigParser(
      String path,
      String source,
      int firstLine,
      Macros macros,
      Syntax syntax,
      Consumer<Statement> listener) {
    this.syntax = syntax;
    this.firstLine = firstLine;
    this.passageLine = firstLine;
    this.path = path;
    this.source = source;
    this.lexer = new Lexer(source, firstLine, macros, syntax);
    this.expressions = new ExprParser(lexer);
    this.listener = listener;
    location = Location.ofFile(path);
  }

  /**
   * The statements of one file by itself, in the syntax of any release. The files that it sources
   * are not read.
   */
  public static List<Statement> statementsOf(SourceTree tree, String path) {
    List<Statement> statements = new ArrayList<>();
    new KconfigParser(
            path,
            tree.textOrEmpty(path),
            1,
            new Macros(name -> Optional.empty()),
            Syntax.ANY,
            statements::add)
        .parse();
    return statements;
  }

  /** Returns the file cut up, so that another environment need parse only what uses macros. */
  public List<KconfigChunk> parse() {
    while (lexer.hasMore()) {
      int line = lexer.line();
      int start = lexer.position();
      int macroUses = lexer.macroUses();
      boolean isHelp = false;
      try {
        lexer.startLine();
        if (lexer.macroUses() == macroUses && STARTS.contains(lexer.text())) {
          cut(start, line);
        }
        isHelp = isHelp(lexer.text());
        if (isHelp && !syntax.skipsToKeyword() && syntax.lacks(lexer.text())) {
          refuse(Location.ofLine(path, line), lexer.text());
        } else if (!isHelp && lexer.token() != Token.END) {
          location = Location.ofLine(path, line);
          line();
        }
      } catch (SyntaxException e) {
        reject(line, e);
      }
      lexer.nextLine();
      if (isHelp) {
        lexer.skipHelp();
      }
    }
    cut(source.length(), 0);
    return passages;
  }

  /** Old releases of conf pass over any dashes around the keyword. */
  private boolean isHelp(String keyword) {
    boolean isDashes = lexer.token() == Token.WORD && StringUtils.containsOnly(keyword, "-");
    if (isDashes) {
      lexer.advance();
    }
    return isDashes
        ? isHelp(lexer.text())
        : keyword.contains("help") && StringUtils.strip(keyword, "-").equals("help");
  }

  /** The line's meaning is plain from other releases, so nothing is left in doubt. */
  private void refuse(Location place, String keyword) {
    Statement error =
        new Statement(Kind.ERROR, place, "this tree's conf does not know '" + keyword + "'");
    error.set(Flag.STOPS_CONF);
    emit(error);
  }

  private void cut(int end, int nextLine) {
    close();
    boolean isPlain = lexer.macroUses() == 0;
    if (isPlain
        && !passages.isEmpty()
        && passages.get(passages.size() - 1) instanceof KconfigChunk.Parsed last) {
      last.statements().addAll(ofPassage);
    } else {
      passages.add(
          isPlain
              ? new KconfigChunk.Parsed(new ArrayList<>(ofPassage))
              : new KconfigChunk.Unparsed(source.substring(passageStart, end), passageLine));
    }
    ofPassage.clear();
    lexer.forgetMacroUses();
    passageStart = end;
    passageLine = nextLine;
  }

  private void emit(Statement statement) {
    ofPassage.add(statement);
    listener.accept(statement);
  }

  private void reject(int line, SyntaxException fault) {
    while (lexer.restOfLine().endsWith("\\")) {
      lexer.nextLine();
    }
    lines = lines == null ? List.of(source.split("\n", -1)) : lines;
    String text =
        String.join(
            " ",
            lines.subList(line - firstLine, Math.min(lexer.line() - firstLine + 1, lines.size())));
    Statement error = new Statement(Kind.ERROR, Location.ofLine(path, line), fault.reason);
    // What a macro gives on the build machine may well parse.
    if (fault.stopsConf && !text.contains("$")) {
      error.set(Flag.STOPS_CONF);
    }
    if (PATH.matcher(text).find()) {
      error.set(Flag.MAY_SOURCE);
    }
    if (open != null) {
      open.set(Flag.DAMAGED);
    }
    String owner = open != null && open.kind == Kind.CONFIG ? open.text : "";
    error.doubtful =
        PathWord.identifiersIn(owner + " " + text).stream().map(PathWord::text).toList();
    emit(error);
  }

  private void line() {
    String keyword = expressions.text("a keyword");
    if (lexer.token() == Token.OPERATOR && ASSIGNMENTS.contains(lexer.text())) {
      String operator = lexer.text();
      lexer.macros().assign(keyword, operator, lexer.restOfLine().stripLeading());
    } else if (keyword.indexOf(Macros.PROBE) < 0) {
      if (!statement(keyword)) {
        attribute(keyword);
      }
      if (syntax.lacks(keyword)) {
        refuse(location, keyword);
      }
    }
    if (lexer.token() != Token.END) {
      throw new SyntaxException("'" + lexer.text() + "' is not expected here");
    }
  }

  private boolean statement(String keyword) {
    switch (keyword) {
      case "config", "menuconfig" -> begin(Kind.CONFIG, expressions.text("a name"));
      case "choice" ->
          begin(Kind.CHOICE, lexer.token() == Token.END ? "" : expressions.text("a name"));
      case "menu" -> begin(Kind.MENU, expressions.text("a title"));
      case "comment" -> begin(Kind.COMMENT, expressions.text("a text"));
      case "mainmenu" -> begin(Kind.MAIN_MENU, expressions.text("a title"));
      case "endif", "endmenu", "endchoice" -> begin(Kind.END, keyword);
      case "if" ->
          add(
              begin(Kind.IF, ""),
              Property.Kind.DEPENDS,
              expressions.expression(),
              Expr.Constant.YES);
      case "source", "osource", "rsource", "orsource" -> source(keyword);
      default -> {
        return false;
      }
    }
    return true;
  }

  private void source(String keyword) {
    String file = expressions.text("a path");
    if (file.contains("$")) {
      file =
          OLD_VARIABLE
              .matcher(file)
              .replaceAll(
                  name -> Matcher.quoteReplacement(lexer.macros().environment(name.group(1))));
    }
    Statement statement =
        begin(
            Kind.SOURCE,
            keyword.endsWith("rsource") ? TreePaths.join(TreePaths.folderOf(path), file) : file);
    if (keyword.startsWith("o")) {
      statement.set(Flag.IF_PRESENT);
    }
    close();
  }

  private Statement begin(Kind kind, String text) {
    close();
    open = new Statement(kind, location, text);
    return open;
  }

  private void close() {
    Statement whole = open;
    open = null;
    if (whole != null) {
      emit(whole);
    }
  }

  private void attribute(String keyword) {
    Statement owner = open;
    if (owner == null || owner.kind == Kind.END || owner.kind == Kind.IF) {
      throw unknown(keyword, "starts no Kconfig statement");
    }
    switch (keyword) {
      case "bool", "boolean" -> typeAndPrompt(owner, Type.BOOL);
      case "tristate" -> typeAndPrompt(owner, Type.TRISTATE);
      case "string" -> typeAndPrompt(owner, Type.STRING);
      case "int" -> typeAndPrompt(owner, Type.INT);
      case "hex" -> typeAndPrompt(owner, Type.HEX);
      case "prompt" -> prompt(owner);
      case "def_bool" -> typeAndDefault(owner, Type.BOOL);
      case "def_tristate" -> typeAndDefault(owner, Type.TRISTATE);
      case "def_string" -> typeAndDefault(owner, Type.STRING);
      case "def_int" -> typeAndDefault(owner, Type.INT);
      case "def_hex" -> typeAndDefault(owner, Type.HEX);
      case "default" -> typeAndDefault(owner, Type.NONE);
      case "depends", "requires" -> dependency(owner);
      case "visible" ->
          add(owner, Property.Kind.VISIBLE, expressions.condition(), Expr.Constant.YES);
      case "select", "enable" ->
          add(owner, Property.Kind.SELECT, target(), expressions.condition());
      case "imply" -> add(owner, Property.Kind.IMPLY, target(), expressions.condition());
      case "range" ->
          owner.properties.add(
              new Property(
                  Property.Kind.RANGE,
                  location,
                  expressions.symbol(),
                  expressions.symbol(),
                  expressions.condition()));
      case "optional" -> owner.set(Flag.OPTIONAL);
      case "modules" -> owner.set(Flag.MODULES);
      case "transitional" -> owner.set(Flag.TRANSITIONAL);
      case "option" -> option(owner);
      default -> throw unknown(keyword, "is no Kconfig keyword");
    }
  }

  /** A vendor may have taught its conf a word of its own. */
  private SyntaxException unknown(String keyword, String fault) {
    return syntax.keywords().contains(keyword) && !ATTRIBUTES.contains(keyword)
        ? SyntaxException.unsupported("the keyword '" + keyword + "' is this tree's own")
        : new SyntaxException("'" + keyword + "' " + fault);
  }

  private Expr target() {
    return new Expr.Ref(expressions.text("a symbol"));
  }

  private void dependency(Statement owner) {
    lexer.accept("on");
    Expr dependency = expressions.expression();
    Expr only = expressions.condition();
    if (only != Expr.Constant.YES && syntax.refusesDependsIf()) {
      refuse(location, "depends on ... if");
    }
    add(
        owner,
        Property.Kind.DEPENDS,
        only == Expr.Constant.YES ? dependency : new Expr.Or(dependency, isOff(only, true)),
        Expr.Constant.YES);
  }

  /**
   * What {@code expr_trans_compare} makes of "the condition is n". It takes {@code !A} to be n
   * whenever A is not, though {@code !m} is m.
   */
  private static Expr isOff(Expr condition, boolean wanted) {
    if (condition instanceof Expr.Not not) {
      return isOff(not.operand(), !wanted);
    }
    Expr off;
    if (condition instanceof Expr.And and) {
      off = new Expr.Or(isOff(and.left(), true), isOff(and.right(), true));
    } else if (condition instanceof Expr.Or or) {
      off = new Expr.And(isOff(or.left(), true), isOff(or.right(), true));
    } else if (condition instanceof Expr.Compare || condition instanceof Expr.Probe) {
      return wanted ? new Expr.Not(condition) : condition;
    } else {
      return new Expr.Compare(condition, wanted ? "=" : "!=", new Expr.Constant("n"));
    }
    return wanted ? off : new Expr.Not(off);
  }

  private void typeAndPrompt(Statement owner, Type type) {
    owner.type = owner.type == Type.NONE ? type : owner.type;
    if (lexer.token() != Token.END) {
      prompt(owner);
    }
  }

  private void prompt(Statement owner) {
    expressions.text("a prompt");
    add(owner, Property.Kind.PROMPT, Expr.Constant.YES, expressions.condition());
  }

  private void typeAndDefault(Statement owner, Type type) {
    owner.type = owner.type == Type.NONE ? type : owner.type;
    add(owner, Property.Kind.DEFAULT, expressions.expression(), expressions.condition());
  }

  private void option(Statement owner) {
    owner.set(Flag.HAS_OPTION);
    if (lexer.accept("modules")) {
      owner.set(Flag.MODULES);
    } else if (lexer.accept("env") && lexer.accept("=")) {
      String value = lexer.macros().environment(expressions.text("a variable"));
      add(owner, Property.Kind.DEFAULT, ExprParser.constant(value), Expr.Constant.YES);
    } else {
      lexer.restOfLine();
    }
  }

  private void add(Statement owner, Property.Kind kind, Expr value, Expr condition) {
    owner.properties.add(new Property(kind, location, value, Expr.Constant.YES, condition));
  }
}
