package org.kbuildlint.make.shell;

import java.util.List;
import java.util.regex.Pattern;
import org.kbuildlint.source.TreePaths;

/** The programs that print without reading, and whose output is the same on every build machine. */
record Printers(ShellEnvironment machine, String folder) {
  private static final Pattern ASKS_FOR_LIBRARY =
      Pattern.compile("-?-print-(libgcc-file-name|file-name=lib\\w+\\.a)");

  static boolean asksForLibrary(List<String> words) {
    return ASKS_FOR_LIBRARY.matcher(words.get(words.size() - 1)).matches();
  }

  String outputOf(List<String> words) {
    List<String> arguments = words.subList(1, words.size());
    if (asksForLibrary(words)) {
      return "/<toolchain>/libgcc.a\n";
    }
    return switch (TreePaths.nameOf(words.get(0))) {
      case "echo" -> echo(arguments);
      case "printf" -> printf(arguments);
      case "pwd" -> folder + "\n";
      case "uname" -> {
        Unsupported.unless(arguments.isEmpty() || arguments.equals(List.of("-s")));
        yield "Linux\n";
      }
      case "basename" -> basename(arguments) + "\n";
      case "dirname" -> dirname(arguments) + "\n";
      case "readlink" -> {
        Unsupported.unless(arguments.size() == 2 && arguments.get(0).matches("-[efm]"));
        yield realPath(arguments.subList(1, 2));
      }
      case "realpath" -> realPath(arguments);
      default -> throw new Unsupported();
    };
  }

  /** Shells differ in their options, and in what they make of a backslash. */
  private static String echo(List<String> arguments) {
    boolean endsLine = arguments.indexOf("-n") != 0;
    String text = String.join(" ", arguments.subList(endsLine ? 0 : 1, arguments.size()));
    Unsupported.unless(!text.contains("\\") && !text.matches("(?s)-[neE]+( .*)?"));
    return endsLine ? text + "\n" : text;
  }

  private static String printf(List<String> arguments) {
    Unsupported.unless(!arguments.isEmpty());
    String[] texts = arguments.get(0).replace("\\n", "\n").split("%s", -1);
    Unsupported.unless(
        texts.length == arguments.size() && !String.join("", texts).matches("(?s).*[%\\\\].*"));
    StringBuilder output = new StringBuilder(texts[0]);
    for (int i = 1; i < texts.length; i++) {
      output.append(arguments.get(i)).append(texts[i]);
    }
    return output.toString();
  }

  private String basename(List<String> arguments) {
    Unsupported.unless(
        !arguments.isEmpty() && arguments.size() <= 2 && !arguments.get(0).startsWith("-"));
    String suffix = arguments.size() == 2 ? arguments.get(1) : "";
    Unsupported.unless(machine.isKnown(suffix));
    return machine.changed(
        arguments.get(0),
        "basename " + suffix,
        path -> {
          String name = TreePaths.nameOf(withoutLastSlashes(path));
          return name.endsWith(suffix) && !name.equals(suffix)
              ? name.substring(0, name.length() - suffix.length())
              : name;
        });
  }

  private String dirname(List<String> arguments) {
    Unsupported.unless(arguments.size() == 1 && !arguments.get(0).startsWith("-"));
    return machine.changed(
        arguments.get(0),
        "dirname",
        path -> {
          String above = withoutLastSlashes(TreePaths.folderOf(withoutLastSlashes(path)));
          return !above.isEmpty() ? above : path.startsWith("/") ? "/" : ".";
        });
  }

  private static String withoutLastSlashes(String path) {
    return path.replaceFirst("(?<!/)/++\\z", "");
  }

  private String realPath(List<String> arguments) {
    Unsupported.unless(arguments.size() == 1 && !arguments.get(0).startsWith("-"));
    String path = TreePaths.join(folder, arguments.get(0));
    return (machine.isKnown(path)
            ? machine.realPath(path).orElseThrow(Unsupported::new)
            : machine.changed(path, "realpath", known -> machine.realPath(known).orElse("")))
        + "\n";
  }
}
