package org.kbuildlint.preprocessor;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.preprocessor.Include.Form;
import org.kbuildlint.preprocessor.RustLexer.Token;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * What a Rust file pulls in, under any {@code cfg}.
 *
 * @param conditionals the modules that stand under a {@code cfg}, each as a block
 * @param hasMain whether it defines {@code main}, as the root of a program does
 */
public record RustFile(List<Include> includes, List<List<Branch>> conditionals, boolean hasMain) {
  static final SourceTree.Reader<RustFile> READER =
      (content, length) ->
          new Parser(RustLexer.tokensOf(new String(content, 0, length, StandardCharsets.UTF_8)))
              .parse();

  /** The name of a module that a macro spells, and which may so be any. */
  static final String ANY_MODULE = "*";

  /** It is empty if the file cannot be read. */
  public static RustFile at(SourceTree tree, String path) {
    return tree.digestIfReadable(READER, path).orElse(new RustFile(List.of(), List.of(), false));
  }

  /**
   * Where rustc may look for a module, given as a path from its file. That is beside a crate's root
   * or a {@code mod.rs}, and else in the folder that has the file's name. Any file may be a root.
   */
  static Stream<String> placesOf(String module, String file) {
    return Stream.of(TreePaths.folderOf(file), TreePaths.withoutSuffix(file))
        .map(folder -> TreePaths.join(folder, module))
        .flatMap(path -> Stream.of(path, path + ".rs", path + "/mod.rs"));
  }

  private static final class Parser {
    private static final Set<String> MACROS = Set.of("include", "include_str", "include_bytes");
    private static final Token END = new Token("", false, 0);

    private static final int MAX_FOLDERS = 16;
    private static final int MAX_PATH = 1_000;

    /**
     * An inline module.
     *
     * @param folders those in which its modules may lie; none if that is not known
     * @param depth the number of open braces outside it
     * @param cfgs the number of its {@code cfg} attributes
     */
    private record Inline(List<String> folders, int depth, int cfgs) {}

    /** A {@code cfg} attribute whose item has not come yet. */
    private record Cfg(List<Token> predicate, int line) {}

    private final List<Token> tokens;
    private final List<Include> includes = new ArrayList<>();
    private final Deque<Inline> inlines = new ArrayDeque<>();
    private final List<String> paths = new ArrayList<>();
    private final List<Cfg> cfgs = new ArrayList<>();
    private final Nesting nesting = new Nesting();
    private int depth;
    private boolean isInAttribute;
    private boolean isInInnerAttribute;
    private boolean hasMain;

    Parser(List<Token> tokens) {
      this.tokens = tokens;
    }

    RustFile parse() {
      for (int i = 0; i < tokens.size(); i++) {
        Token token = tokens.get(i);
        if (token.is("mod")) {
          module(at(i + 1), at(i + 2));
        } else if (token.is("path") && at(i + 1).is("=") && isInAttribute) {
          paths.add(at(i + 2).isString() ? at(i + 2).text() : ANY_MODULE);
        } else if (token.is("path") && at(i + 1).is("=") && isInInnerAttribute) {
          forgetFolders();
        } else if (token.is("cfg") && isInAttribute && at(i - 1).is("[") && at(i + 1).is("(")) {
          int end = partnerOf(i + 1);
          cfgs.add(new Cfg(tokens.subList(i + 2, end), token.line()));
          i = end;
        } else if (token.is("[") || token.is("]")) {
          isInAttribute = token.is("[") && i > 0 && at(i - 1).is("#");
          isInInnerAttribute = token.is("[") && i > 1 && at(i - 1).is("!") && at(i - 2).is("#");
        } else if (MACROS.contains(token.text()) && at(i + 1).is("!")) {
          i = inclusion(i + 2);
        } else if (token.is("{")) {
          depth++;
        } else if (token.is("}")) {
          depth--;
          while (!inlines.isEmpty() && inlines.getLast().depth >= depth) {
            endBlocks(inlines.removeLast().cfgs, token);
          }
        }
        if (!isInAttribute && Stream.of(";", ",", "{", "}").anyMatch(token::is)) {
          cfgs.clear();
        }
        hasMain |= depth == 0 && token.is("fn") && at(i + 1).is("main");
      }
      return new RustFile(List.copyOf(includes), nesting.finish(), hasMain);
    }

    private Token at(int index) {
      return index < tokens.size() ? tokens.get(index) : END;
    }

    /** A {@code path} attribute may stand under a {@code cfg_attr}, so the name counts too. */
    private void module(Token name, Token next) {
      List<String> places =
          (inlines.isEmpty() ? List.of("") : inlines.getLast().folders)
              .stream()
                  .flatMap(
                      folder ->
                          Stream.concat(Stream.of(name.text()), paths.stream()).map(folder::concat))
                  .toList();
      boolean isKnown =
          !places.isEmpty()
              && places.size() <= MAX_FOLDERS
              && places.stream()
                  .allMatch(
                      place ->
                          place.length() <= MAX_PATH
                              && StringUtils.containsNone(place, "$#" + ANY_MODULE));
      for (Cfg cfg : cfgs) {
        nesting.begin(
            "#[cfg(" + RustCfg.textOf(cfg.predicate) + ")]",
            RustCfg.parse(cfg.predicate),
            cfg.line,
            cfg.line);
      }
      if (next.is("{")) {
        inlines.add(
            new Inline(
                isKnown ? places.stream().map(place -> place + "/").toList() : List.of(),
                depth,
                cfgs.size()));
      } else {
        (isKnown ? places : List.of(ANY_MODULE))
            .forEach(place -> includes.add(new Include(Form.MODULE, place, name.line())));
        endBlocks(cfgs.size(), name);
      }
      paths.clear();
    }

    /** An inline module may name its folder from the inside, with {@code #![path]}. */
    private void forgetFolders() {
      if (!inlines.isEmpty()) {
        Inline own = inlines.removeLast();
        inlines.add(new Inline(List.of(), own.depth, own.cfgs));
      }
    }

    private void endBlocks(int count, Token last) {
      IntStream.range(0, count).forEach(block -> nesting.end(last.line() + 1));
    }

    /** The bracket that closes one, or else the end of the file. */
    private int partnerOf(int bracket) {
      int end = bracket;
      for (int open = 1; open > 0 && ++end < tokens.size(); ) {
        Token token = tokens.get(end);
        open += token.isString() ? 0 : "([{".contains(token.text()) ? 1 : 0;
        open -= token.isString() ? 0 : ")]}".contains(token.text()) ? 1 : 0;
      }
      return end;
    }

    /**
     * A name that {@code concat!} puts together ends in its last string, which may be only a piece
     * of the last name. Returns where the call ends.
     */
    private int inclusion(int bracket) {
      int end = partnerOf(bracket);
      Token last =
          IntStream.range(bracket + 1, end)
              .mapToObj(this::at)
              .filter(Token::isString)
              .reduce(END, (earlier, later) -> later);
      boolean isWholeName = at(bracket + 1) == last || last.text().contains("/");
      includes.add(
          isWholeName && TreePaths.nameOf(last.text()).lastIndexOf('.') > 0
              ? new Include(
                  at(bracket + 1) == last ? Form.QUOTED : Form.SEARCHED, last.text(), last.line())
              : new Include(Form.MODULE, ANY_MODULE, at(bracket).line()));
      return end;
    }
  }
}
