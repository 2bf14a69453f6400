# shellcheck shell=bash

# Runs Maven quietly. Even in batch mode, its colour library would print a reset code as it leaves.
maven() {
  MAVEN_OPTS="-Djansi.noreset=true ${MAVEN_OPTS:-}" mvn -B -q "$@" >&2 </dev/null
}

JAR_IN_CHECKOUT=target/sonar-kbuildlint-plugin.jar

# Whether the checkout at $1 lacks a jar that is as new as its sources.
needs_build() {
  local jar=$1/$JAR_IN_CHECKOUT
  [[ ! -f $jar || -n $(find "$1/pom.xml" "$1/src/main" "$1/rules" -newer "$jar" -print -quit) ]]
}

# Builds the jar of the checkout at $1 if it is missing or stale.
update_jar() {
  local jar=$1/$JAR_IN_CHECKOUT
  (
    # Two commands started at once must not build over each other.
    if command -v flock >/dev/null; then flock 9; fi
    if needs_build "$1"; then
      echo "Building kbuildlint..." >&2
      maven -f "$1/pom.xml" -Dmaven.test.skip -DskipNullCheck package || exit 2
      touch "$jar"
    fi
    # Classes that have been loaded once start faster from an archive. Java does without it if need be.
    if [[ ! $jar.classes -nt $jar ]]; then
      rm -f "$jar.classes"
      "${JAVA_HOME:+$JAVA_HOME/bin/}java" -XX:ArchiveClassesAtExit="$jar.classes" -jar "$jar" check --rules all -C "$1/its/sample" >/dev/null 2>&1 || true
    fi
  ) 9>"$1/target/build.lock"
}

# Prints the path of a writable copy of the checkout at $1. Its name comes from the sources, so it is never stale.
cached_copy() {
  local inputs=(pom.xml LICENSE NOTICE .mvn config rules src/main src/assembly its/sample bin) sum copy staging
  sum=$(cd "$1" && find "${inputs[@]}" -type f -exec cksum {} + | LC_ALL=C sort | cksum)
  copy=${XDG_CACHE_HOME:-${HOME:-}/.cache}/kbuildlint/build-${sum%% *}
  if [[ ! -d $copy ]]; then
    if ! { mkdir -p "${copy%/*}" && staging=$(mktemp -d "$copy.XXXXXX"); } 2>/dev/null; then
      echo "kbuildlint: the jar has to be built, but neither $1 nor ${copy%/*} can be written; set XDG_CACHE_HOME" >&2
      return 2
    fi
    tar -C "$1" -cf - "${inputs[@]}" | tar -C "$staging" -xf - && chmod -R u+w "$staging" && mkdir "$staging/target" || return 2
    # Another command may have made the copy meanwhile.
    mv -T "$staging" "$copy" 2>/dev/null || rm -rf "$staging"
  fi
  echo "$copy"
}

# Prints the path of the jar of the checkout at $1, after building it if need be.
built_jar() {
  local checkout=$1
  if { mkdir -p "$checkout/target" && : >>"$checkout/target/build.lock"; } 2>/dev/null && [[ -w $checkout/target ]]; then
    update_jar "$checkout" || exit 2
  elif [[ ! -f $checkout/$JAR_IN_CHECKOUT ]]; then
    checkout=$(cached_copy "$checkout") && update_jar "$checkout" || exit 2
  elif needs_build "$checkout"; then
    echo "kbuildlint: warning: the jar in $checkout is older than its sources, and cannot be rebuilt there" >&2
  fi
  echo "$checkout/$JAR_IN_CHECKOUT"
}
