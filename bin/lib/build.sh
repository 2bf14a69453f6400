# shellcheck shell=bash

# Runs Maven quietly. Even in batch mode, its colour library would print a reset code as it leaves.
maven() {
  MAVEN_OPTS="-Djansi.noreset=true ${MAVEN_OPTS:-}" mvn -B -q "$@" >&2 </dev/null
}

# Prints the path of the jar of the checkout at $1, after building it if it is missing or stale.
built_jar() {
  local jar=$1/target/sonar-kbuildlint-plugin.jar
  mkdir -p "$1/target"
  (
    # Two commands started at once must not build over each other.
    if command -v flock >/dev/null; then flock 9; fi
    if [[ ! -f $jar || -n $(find "$1/pom.xml" "$1/src/main" "$1/rules" -newer "$jar" -print -quit) ]]; then
      echo "Building kbuildlint..." >&2
      maven -f "$1/pom.xml" -Dmaven.test.skip -DskipNullCheck package || exit 2
      touch "$jar"
    fi
    # Classes that have been loaded once start faster from an archive. Java does without it if need be.
    if [[ ! $jar.classes -nt $jar ]]; then
      rm -f "$jar.classes"
      "${JAVA_HOME:+$JAVA_HOME/bin/}java" -XX:ArchiveClassesAtExit="$jar.classes" -jar "$jar" check --rules all -C "$1/its/sample" >/dev/null 2>&1 || true
    fi
  ) 9>"$1/target/build.lock" || exit 2
  echo "$jar"
}
