package org.kbuildlint.preprocessor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;

/**
 * The fast pass in front of the {@link IncludeGraph}. It glances at every C, assembly and header
 * file, and gives to the lexer only those that include something other than a header. Rust files
 * are all lexed.
 */
final class IncludeScan {
  /**
   * What a file pulls in.
   *
   * @param directives all but those that name a header
   * @param headers the hash of each header's name, which spares half a million strings
   * @param isTable whether the file is large and includes nothing, as a list of registers is
   */
  private record Includes(List<Include> directives, int[] headers, boolean isTable) {}

  private static final int MAX_READ_WITHOUT_INCLUDES = 100_000;

  private static final SourceTree.Reader<Includes> READER = IncludeScan::read;
  private static final Set<String> SUFFIXES =
      Stream.of(
              "c h S s sx asm inc cc cpp cxx hh hpp hxx y l lds uc in c_shipped h_shipped S_shipped"
                  .split(" "))
          .collect(Collectors.toSet());

  private static final byte[] INCLUDE = "include".getBytes(ISO_8859_1);
  private static final byte[] INCBIN = ".incbin".getBytes(ISO_8859_1);
  private static final int KEYWORD_LENGTH = 7;

  /** For each byte of a keyword, how far back an {@code i} of that keyword lies. Else 0. */
  private static final byte[] BACK_TO_I = new byte[256];

  static {
    for (byte place = 0; place < KEYWORD_LENGTH; place++) {
      BACK_TO_I[INCLUDE[place]] = place;
    }
    BACK_TO_I['.'] = -1;
    BACK_TO_I['b'] = 3;
  }

  private final SourceTree tree;
  private final AtomicInteger next = new AtomicInteger();
  private final Map<String, List<Include>> found = new ConcurrentSkipListMap<>();
  private final Set<Problem> problems = new ConcurrentSkipListSet<>();
  private final Supplier<FilesByBasename> background;

  private final Supplier<FilesByName> headerUses;

  /** By a file's place in the tree's list. */
  private final Supplier<int[][]> headers;

  /** Starts at once on another thread, since nothing else has to be known first. */
  IncludeScan(SourceTree tree) {
    this.tree = tree;
    headers = Lazy.of(() -> new int[tree.files().size()][0]);
    headerUses = Lazy.of(() -> new FilesByName(tree.files(), file -> headers.get()[file]));
    background =
        DeepStack.start(
            "includes",
            () -> {
              FilesByBasename namesakes = new FilesByBasename(tree);
              work();
              return namesakes;
            });
  }

  /** Whether files of this suffix are scanned, as code that may be compiled. */
  static boolean covers(String path) {
    return SUFFIXES.contains(path.substring(path.lastIndexOf('.') + 1));
  }

  private void work() {
    List<String> files = tree.files();
    int[][] byFile = headers.get();
    for (int i = next.getAndIncrement(); i < files.size(); i = next.getAndIncrement()) {
      String path = files.get(i);
      try {
        if (covers(path)) {
          Includes includes = tree.digest(READER, path);
          byFile[i] = includes.headers;
          if (!includes.directives.isEmpty()) {
            found.put(path, includes.directives);
          }
        } else if (path.endsWith(".rs")) {
          found.put(path, tree.digest(RustFile.READER, path).includes());
        }
      } catch (IOException e) {
        problems.add(new Problem(Location.ofFile(path), String.valueOf(e.getMessage())));
      }
    }
  }

  static boolean isTable(SourceTree tree, String path) {
    return covers(path)
        && tree.digestIfReadable(READER, path).filter(Includes::isTable).isPresent();
  }

  /** Waits for the scan. The calling thread helps with what is left. */
  FilesByBasename namesakes() {
    work();
    return background.get();
  }

  /** By includer, the directives that do not name a header. */
  Map<String, List<Include>> results() {
    namesakes();
    return found;
  }

  /** The files that could not be read. */
  Set<Problem> problems() {
    namesakes();
    return problems;
  }

  /** The files that seem to include a header: its path ends in a name that they give. */
  Set<String> includersOfHeader(String header) {
    namesakes();
    Set<String> includers = new LinkedHashSet<>();

    for (int start = header.length(); start > 0; ) {
      start = header.lastIndexOf('/', start - 2) + 1;
      includers.addAll(headerUses.get().holding(header.substring(start)));
    }
    return includers;
  }

  /** Nearly all files include only headers, which a glance at each such line shows. */
  private static Includes read(byte[] text, int length) {
    int[] headers = new int[16];
    int count = 0;
    boolean needsParsing = false;
    for (int at = nextKeyword(text, 0, length);
        at >= 0;
        at = nextKeyword(text, at + KEYWORD_LENGTH, length)) {
      if (text[at] == '.' || startsDirective(text, at)) {
        int end = endOfHeaderName(text, at, length);
        needsParsing |= end < 0;
        if (end >= 0) {
          headers = count < headers.length ? headers : Arrays.copyOf(headers, 2 * count);
          headers[count++] = hashOfName(text, end);
        }
      }
    }

    if (!needsParsing) {
      return new Includes(
          List.of(),
          Arrays.copyOf(headers, count),
          count == 0 && length > MAX_READ_WITHOUT_INCLUDES);
    }
    List<Include> all = Include.READER.read(text, length);
    return new Includes(
        all.stream().filter(include -> !include.namesHeader()).toList(),
        all.stream()
            .filter(Include::namesHeader)
            .mapToInt(include -> FilesByBasename.endingOf(include.operand()).hashCode())
            .toArray(),
        false);
  }

  /** Of any seven bytes in a row of a keyword, one is looked at, and says where it has an i. */
  private static int nextKeyword(byte[] text, int from, int length) {
    byte[] back = BACK_TO_I;
    for (int at = from + KEYWORD_LENGTH - 1; at < length - 1; at += KEYWORD_LENGTH) {
      int i = at - back[text[at] & 0xFF];
      // Testing a letter even where the byte is in no keyword spares a branch that is hard to
      // predict.
      if (text[i] == 'i' && i + 2 < length && (text[i + 2] == 'c' || i > 0 && text[i - 1] == 'b')) {
        if (has(INCLUDE, text, i, from, length)) {
          return i;
        }
        int dot = text[i + 2] == 'c' ? i - 1 : i - 5;
        if (has(INCBIN, text, dot, from, length)) {
          return dot;
        }
      }
    }
    return -1;
  }

  private static boolean has(byte[] keyword, byte[] text, int start, int from, int length) {
    return start >= from
        && start + KEYWORD_LENGTH <= length
        && Arrays.equals(text, start, start + KEYWORD_LENGTH, keyword, 0, KEYWORD_LENGTH);
  }

  private static boolean startsDirective(byte[] text, int keyword) {
    int at = keyword - 1;
    while (at >= 0 && (text[at] == ' ' || text[at] == '\t')) {
      at--;
    }
    return at >= 0 && (text[at] == '#' || text[at] == '.' && at == keyword - 1);
  }

  /** The place of the mark that closes the name, or -1 if the line names no header. */
  private static int endOfHeaderName(byte[] text, int keyword, int length) {
    int at = keyword + KEYWORD_LENGTH;
    while (at < length && (text[at] == ' ' || text[at] == '\t')) {
      at++;
    }
    if (at < length && (text[at] == '"' || text[at] == '<')) {
      for (at++; at < length && text[at] != '\n'; at++) {
        if (text[at] == '"' || text[at] == '>') {
          return text[at - 2] == '.' && text[at - 1] == 'h' ? at : -1;
        }
      }
    }
    return -1;
  }

  /** That of the name as a string, from after its last step up. */
  private static int hashOfName(byte[] text, int end) {
    int hash = 0;
    for (int at = end - 1, weight = 1;
        text[at] != '"' && text[at] != '<' && (text[at] != '/' || text[at - 1] != '.');
        at--, weight *= 31) {
      hash += weight * text[at];
    }
    return hash;
  }
}
