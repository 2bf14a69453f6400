# shellcheck shell=bash
# Scans a tree's old releases. It takes the functions api, field and scan from project.sh.

# Prints the commit's time, its id and the name of each tag in the tree $1 that matches the glob $2, oldest first.
dated_tags() {
  local names tag advice="git tag lists those that it has"
  names=$(git -C "$1" tag --list --no-column --sort=version:refname -- "$2") || fail "--tags needs a tree in git"
  [[ $(git -C "$1" rev-parse --is-shallow-repository) == false ]] ||
    advice="the clone is shallow, so run: git fetch --unshallow --tags"
  [[ -n $names ]] || fail "no tag of $1 matches '$2'; $advice"
  while read -r tag; do
    git -C "$1" rev-list --no-walk --timestamp "refs/tags/$tag" -- | while read -r commit; do echo "$commit $tag"; done
  done <<<"$names" | sort -s -n -k1,1
}

# Scans the tags in $6, which dated_tags has printed. The other parameters are those of scan. The tags are checked out
# in a clone, so the work tree stays as it is.
scan_tags() {
  local clone=$2/tags folder branch time commit tag last since limit
  folder=$clone/$(git -C "$3" rev-parse --show-prefix)
  # The plugin keeps a baseline for each branch, and all these scans are of one.
  branch=$(git -C "$3" symbolic-ref --quiet --short HEAD || echo main)
  # A new project has no analysis, and so no date.
  since=$(api GET project_analyses/search project="$4" ps=1 | field date) || true
  since=$(date -d "${since:-@0}" +%s) last=$since
  # The server would delete an analysis that is five years old, and some that are two years old.
  for limit in DeletingAllSnapshots KeepingOnlyAnalysesWithVersion; do
    api POST settings/set component="$4" key=sonar.dbcleaner.weeksBefore$limit value=2600
  done
  rm -rf "$clone"
  git clone --quiet --shared --no-checkout "$(git -C "$3" rev-parse --show-toplevel)" "$clone"
  while read -r time commit tag; do
    if ((time <= since)); then
      echo "Passing over $tag, since the server takes no analysis that is older than the project's last." >&2
      continue
    fi
    # Nor does it take two in one second.
    last=$((time > last ? time : last + 1))
    echo "Scanning $tag..." >&2
    if ! { git -C "$clone" checkout --quiet --force -B "$branch" "$commit" && [[ -d $folder ]] &&
      scan "$1" "$2" "$folder" "$4" "$5" -Dsonar.projectVersion="${tag:0:100}" \
        -Dsonar.projectDate="$(date -u -d "@$last" +%Y-%m-%dT%H:%M:%S%z)"; }; then
      echo "dashboard: $tag cannot be scanned, and is left out" >&2
    fi
  done <<<"$6"
  rm -rf "$clone"
}
