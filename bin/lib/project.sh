# shellcheck shell=bash
# shellcheck disable=SC2154 # The variable url comes from server.sh.
# Sets up a project on the server, and scans it.

GATE=Kbuild
ALL_RULES='Kbuild, all rules'

# Calls api/$2 with method $1 and the parameters $3..., as admin. The password stays off the command line.
api() {
  local options=(--request "$1") path=$2 parameter
  [[ $1 == POST ]] || options=(--get)
  for parameter in "${@:3}"; do options+=(--data-urlencode "$parameter"); done
  curl -sf --noproxy '*' --config <(echo "user = admin:$password") "${options[@]}" "$url/api/$path"
}

# Prints the values of the JSON field $1.
field() {
  grep -o "\"$1\":\"\?[^\",}]*" | sed 's/^[^:]*:"\?//'
}

# Sets password and token. The first start replaces the factory password, and keeps the new one in $1.
log_in() {
  [[ -f $1/password ]] || (umask 077 && echo "Kb-1$(od -An -N9 -tx1 /dev/urandom | tr -d ' ')" >"$1/password")
  password="admin"
  api POST users/change_password login=admin previousPassword=admin "password@"<(tr -d '\n' <"$1/password") || true
  password=$(<"$1/password")
  api POST settings/set key=sonar.plugins.risk.consent value=ACCEPTED || fail "the password in $1/password is no longer admin's"
  api POST user_tokens/revoke name=dashboard
  token=$(api POST user_tokens/generate name=dashboard | field token)
}

create_gate() {
  api POST qualitygates/create name=$GATE >/dev/null || return 0
  local condition
  # A new gate comes with conditions on coverage and the like, which say nothing about a build.
  for condition in $(api GET qualitygates/show name=$GATE | grep -o '{"id":[^{]*"metric"' | field id); do
    api POST qualitygates/delete_condition id="$condition"
  done
  api POST qualitygates/create_condition gateName=$GATE metric=new_kbuild_findings op=GT error=0 >/dev/null
}

# Creates the project $1 behind the gate, unless it exists.
create_project() {
  api POST projects/create project="$1" name="$1" >/dev/null || return 0
  api POST qualitygates/select gateName=$GATE projectKey="$1"
}

# A profile from an earlier run gains the rules that have been added since.
use_all_rules() {
  local profile
  api POST qualityprofiles/create language=kbuild name="$ALL_RULES" >/dev/null || true
  profile=$(api GET qualityprofiles/search language=kbuild qualityProfile="$ALL_RULES" | field key)
  api POST qualityprofiles/activate_rules targetKey="$profile" repositories=kbuild >/dev/null
  api POST qualityprofiles/add_project language=kbuild qualityProfile="$ALL_RULES" project="$1"
}

# Scans the tree $3 as project $4, with the scanner in $1 and its work in $2, and waits for the server.
# The settings in the file $5 serve if the tree has none. $6... are further options. Returns 1 if the scanner fails.
scan() {
  local settings=() task status began
  [[ -f $3/sonar-project.properties ]] || settings=(-Dproject.settings="$5")
  SONAR_TOKEN=$token SONAR_USER_HOME=$2/scanner "$1/scanner/bin/sonar-scanner" "${settings[@]}" "${@:6}" -Dsonar.host.url="$url" \
    -Dsonar.projectKey="$4" -Dsonar.projectBaseDir="$3" -Dsonar.working.directory="$2/work" >&2 </dev/null ||
    return 1
  task=$(sed -n 's/^ceTaskId=//p' "$2/work/report-task.txt")
  began=$SECONDS
  while status=$(api GET ce/task id="$task" | field status) && [[ $status =~ PENDING|IN_PROGRESS ]]; do
    report_progress "$began" echo "the server is taking in the scan"
    sleep 1
  done
  [[ $status == SUCCESS ]] || fail "the server could not take in the scan; see $2/logs/ce.log"
}
