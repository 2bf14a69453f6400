package org.kbuildlint.source;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The tree below a folder on disk. */
public final class DiskTree extends SourceTree {
  /** Holds nearly every file. Without it, a scan of Linux would leave a gigabyte of garbage. */
  private static final int BUFFER_BYTES = 1 << 20;

  /** Java reads more than this at once through memory that it maps anew each time. */
  private static final int CHUNK_BYTES = 1 << 16;

  private final ThreadLocal<byte[]> buffers = ThreadLocal.withInitial(() -> new byte[BUFFER_BYTES]);
  private final Path root;
  private final WorkTree workTree;

  /**
   * Paths with a name beyond ASCII. Java may be unable to find them again by name: the locale need
   * not be UTF-8, and neither need the name.
   */
  private final Map<String, Path> oddPaths = new ConcurrentHashMap<>();

  private final Supplier<Optional<Parent>> parent;

  public DiskTree(Path root) {
    this(root, null);
  }

  /** A tree in a project, above which nothing is read unless it is in the same git work tree. */
  public static DiskTree inProject(Path root, Path project) {
    Path base = project.toAbsolutePath().normalize();
    return new DiskTree(root, new WorkTree(base).top().orElse(base));
  }

  /** The ceiling, if there is one, is the highest folder that {@link #parent} may come to. */
  private DiskTree(Path root, @Nullable Path ceiling) {
    this.root = root.toAbsolutePath();
    workTree = new WorkTree(this.root);
    parent = Lazy.of(() -> parentOf(this.root.normalize(), ceiling));
  }

  public Path root() {
    return root;
  }

  /** The way to the tree from the top of the git work tree that holds it, if one does. */
  public Optional<String> wayFromTop() {
    try {
      Path real = root.toRealPath();
      return new WorkTree(real)
          .top()
          .map(top -> top.relativize(real).toString().replace(File.separatorChar, '/'));
    } catch (IOException gone) {
      return Optional.empty();
    }
  }

  @Override
  public Optional<Parent> parent() {
    return parent.get();
  }

  private static Optional<Parent> parentOf(Path folder, @Nullable Path ceiling) {
    return Optional.ofNullable(folder.getParent())
        .filter(above -> !folder.equals(ceiling) && !Files.exists(folder.resolve(".git")))
        .map(above -> new Parent(new DiskTree(above, ceiling), nameOf(folder)));
  }

  @Override
  public boolean omits(String path) {
    return workTree.omits(path);
  }

  @Override
  public boolean isIgnored(String path) {
    return workTree.ignores(path);
  }

  /** Where a path that has been listed lies on disk. */
  public Path pathOf(String path) {
    return isAscii(path) ? root.resolve(path) : Objects.requireNonNull(oddPaths.get(path), path);
  }

  @Override
  protected SortedMap<String, Kind> list(String folder) throws IOException {
    SortedMap<String, Kind> entries = new TreeMap<>();
    boolean oddFolder = !isAscii(folder);
    try (DirectoryStream<Path> children = Files.newDirectoryStream(pathOf(folder))) {
      for (Path child : children) {
        Kind kind = kindOf(child);
        if (kind != null) {
          String name = nameOf(child);
          entries.put(name, kind);
          if (oddFolder || !isAscii(name)) {
            oddPaths.put(folder.isEmpty() ? name : folder + "/" + name, child);
          }
        }
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    return entries;
  }

  /**
   * Null for a pipe or a device, whose reading could block for ever, and for what has just gone.
   */
  private static @Nullable Kind kindOf(Path path) throws IOException {
    BasicFileAttributes attributes;
    try {
      attributes = Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    } catch (NoSuchFileException gone) {
      return null;
    }
    if (attributes.isRegularFile()) {
      return Kind.FILE;
    }
    if (attributes.isDirectory()) {
      return Kind.FOLDER;
    }
    return attributes.isSymbolicLink() ? Kind.LINK : null;
  }

  private static String nameOf(Path path) {
    String name = path.getFileName().toString();
    if (isAscii(name)) {
      return name;
    }
    // Only a URI gives the name's own bytes.
    String escaped = TreePaths.nameOf(TreePaths.normalize(path.toUri().toASCIIString()));
    byte[] bytes =
        URLDecoder.decode(escaped.replace("+", "%2B"), StandardCharsets.ISO_8859_1)
            .getBytes(StandardCharsets.ISO_8859_1);
    return Decoding.characters(bytes, 0, bytes.length);
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > Byte.MAX_VALUE) {
        return false;
      }
    }
    return true;
  }

  @Override
  protected byte[] read(String file) throws IOException {
    Path path = pathOf(file);
    try {
      if (Files.size(path) <= MAX_FILE_BYTES) {
        return Files.readAllBytes(path);
      }
    } catch (AccessDeniedException e) {
      throw new IOException("the file cannot be read: permission denied", e);
    } catch (IOException e) {
      throw new IOException("the file cannot be read", e);
    }
    throw tooLarge();
  }

  @Override
  protected ByteBuffer borrow(String file) throws IOException {
    String name = pathOf(file).toString();
    if (!isAscii(name)) {
      return super.borrow(file);
    }
    byte[] buffer = buffers.get();
    try (InputStream stream = new FileInputStream(name)) {
      for (int length = 0; length < MAX_FILE_BYTES; ) {
        if (length == buffer.length) {
          buffer =
              Arrays.copyOf(
                  buffer, length + Math.min(stream.available(), MAX_FILE_BYTES) + BUFFER_BYTES);
          buffers.set(buffer);
        }
        int count = stream.read(buffer, length, Math.min(CHUNK_BYTES, buffer.length - length));
        if (count < 0) {
          return ByteBuffer.wrap(buffer, 0, length);
        }
        length += count;
      }
    } catch (IOException toBeExplained) {
      return super.borrow(file);
    }
    return super.borrow(file);
  }

  @Override
  public String linkTarget(String link) throws IOException {
    Path target = Files.readSymbolicLink(pathOf(link));
    String text = target.toString();
    if (!isAscii(text)) {
      StringJoiner names = new StringJoiner("/", target.isAbsolute() ? "/" : "", "");
      target.forEach(name -> names.add(nameOf(name)));
      text = names.toString();
    }
    return fromRoot(link, text);
  }

  /** A link's target, made relative if it is an absolute path into this tree. */
  public String fromRoot(String link, String target) throws IOException {
    if (target.startsWith("/")) {
      for (Path spelling : List.of(root.normalize(), root.toRealPath())) {
        String top = spelling.toString();
        if (TreePaths.isWithin(target, top)) {
          int depth = (int) link.chars().filter(c -> c == '/').count();
          return "../".repeat(depth) + "." + target.substring(top.length());
        }
      }
    }
    return target;
  }
}
