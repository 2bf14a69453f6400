package org.kbuildlint.analysis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.source.Decoding;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;

/** Reads every C, assembly and header file for the sources that it includes. */
final class IncludeScan {
  /**
   * What a file includes, leaving out headers.
   *
   * @param names as they are written
   * @param macros those that name an included file
   */
  record Includes(List<String> names, List<String> macros) {}

  private static final Includes NOTHING = new Includes(List.of(), List.of());
  private static final SourceTree.Reader<Includes> READER = IncludeScan::read;
  private static final Pattern DIRECTIVE =
      Pattern.compile(
          "(?m)^[ \\t]*+(?:#[ \\t]*+include(?:_next)?|\\.include)\\b[ \\t]*+(?:[\"<]([^\">\\n]*+)|(\\w++))");
  private static final Set<String> SUFFIXES =
      Set.of(
          "c",
          "h",
          "S",
          "s",
          "inc",
          "cc",
          "cpp",
          "y",
          "l",
          "lds",
          "uc",
          "in",
          "c_shipped",
          "h_shipped",
          "S_shipped");

  private static final byte[] KEYWORD = "include".getBytes(ISO_8859_1);

  private static final int KEYWORD_LENGTH = 7;

  /** For each byte, its place in the keyword, or else 0. No letter occurs in it twice. */
  private static final byte[] PLACE_IN_KEYWORD = new byte[256];

  static {
    for (byte place = 0; place < KEYWORD_LENGTH; place++) {
      PLACE_IN_KEYWORD[KEYWORD[place]] = place;
    }
  }

  private final SourceTree tree;
  private final AtomicInteger next = new AtomicInteger();
  private final Map<String, Includes> found = new ConcurrentSkipListMap<>();
  private final Set<Problem> problems = new ConcurrentSkipListSet<>();
  private final Supplier<Boolean> background;

  /** Starts at once on another thread, since nothing else has to be known first. */
  IncludeScan(SourceTree tree) {
    this.tree = tree;
    background = DeepStack.start("includes", this::work);
  }

  private boolean work() {
    List<String> files = tree.files();
    for (int i = next.getAndIncrement(); i < files.size(); i = next.getAndIncrement()) {
      String path = files.get(i);
      try {
        Includes includes =
            SUFFIXES.contains(path.substring(path.lastIndexOf('.') + 1))
                ? tree.digest(READER, path)
                : NOTHING;
        if (includes != NOTHING) {
          found.put(path, includes);
        }
      } catch (IOException e) {
        problems.add(new Problem(Location.ofFile(path), e.getMessage()));
      }
    }
    return true;
  }

  /** By includer. The calling thread helps with what is left. */
  Map<String, Includes> results() {
    work();
    background.get();
    return found;
  }

  /** The files that could not be read. */
  Set<Problem> problems() {
    results();
    return problems;
  }

  /** Nearly all files include only headers, which a glance at each such line shows. */
  private static Includes read(byte[] text, int length) {
    for (int at = nextKeyword(text, 0, length);
        at >= 0;
        at = nextKeyword(text, at + KEYWORD.length, length)) {
      if (startsDirective(text, at) && !namesHeader(text, at, length)) {
        return parse(CText.directivesIn(new String(text, 0, length, ISO_8859_1)));
      }
    }
    return NOTHING;
  }

  /**
   * Of any seven bytes in a row of the keyword, one is looked at, and says where it would start.
   */
  private static int nextKeyword(byte[] text, int from, int length) {
    byte[] places = PLACE_IN_KEYWORD;
    for (int at = from + KEYWORD_LENGTH - 1; at < length; at += KEYWORD_LENGTH) {
      int start = at - places[text[at] & 0xFF];
      // Testing a letter even where the byte is not in the keyword spares a branch that is hard to
      // predict.
      if (text[start] == 'i'
          && start + KEYWORD_LENGTH <= length
          && text[start + 2] == 'c'
          && isKeyword(text, start)) {
        return start;
      }
    }
    return -1;
  }

  private static boolean isKeyword(byte[] text, int start) {
    return Arrays.equals(text, start, start + KEYWORD_LENGTH, KEYWORD, 0, KEYWORD_LENGTH);
  }

  private static boolean startsDirective(byte[] text, int keyword) {
    int at = keyword - 1;
    while (at >= 0 && (text[at] == ' ' || text[at] == '\t')) {
      at--;
    }
    return at >= 0 && (text[at] == '#' || text[at] == '.' && at == keyword - 1);
  }

  private static boolean namesHeader(byte[] text, int keyword, int length) {
    for (int at = keyword, marks = 0; at < length && text[at] != '\n'; at++) {
      marks += text[at] == '"' || text[at] == '<' || text[at] == '>' ? 1 : 0;
      if (marks == 2) {
        return text[at - 2] == '.' && text[at - 1] == 'h';
      }
    }
    return false;
  }

  private static Includes parse(String code) {
    List<String> names = new ArrayList<>();
    List<String> macros = new ArrayList<>();
    for (Matcher directive = DIRECTIVE.matcher(code); directive.find(); ) {
      if (directive.group(1) == null) {
        macros.add(directive.group(2));
      } else if (!directive.group(1).endsWith(".h")) {
        names.add(Decoding.text(directive.group(1).getBytes(ISO_8859_1)));
      }
    }
    return names.isEmpty() && macros.isEmpty() ? NOTHING : new Includes(names, macros);
  }
}
