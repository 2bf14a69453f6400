package org.kbuildlint.kconfig;

import java.util.ArrayList;
import java.util.List;
import org.kbuildlint.source.Location;

/** A statement of a Kconfig file with its attributes. Nothing changes once it has been parsed. */
final class Statement {
  enum Kind {
    CONFIG,
    CHOICE,
    MENU,
    IF,
    COMMENT,
    END,
    SOURCE,
    MAIN_MENU,
    ERROR
  }

  enum Flag {
    OPTIONAL,
    MODULES,
    TRANSITIONAL,
    /** A {@code source} whose file may be absent. */
    IF_PRESENT
  }

  final Kind kind;
  final Location location;

  /** The symbol's name, the path to source, the keyword that ends a block, or what is wrong. */
  final String text;

  final List<Property> properties = new ArrayList<>(3);
  Type type = Type.NONE;

  /** For an error, the symbols whose values it leaves in doubt. */
  List<String> doubtful = List.of();

  private int flags;

  Statement(Kind kind, Location location, String text) {
    this.kind = kind;
    this.location = location;
    this.text = text;
  }

  void set(Flag flag) {
    flags |= 1 << flag.ordinal();
  }

  boolean is(Flag flag) {
    return (flags & 1 << flag.ordinal()) != 0;
  }
}
