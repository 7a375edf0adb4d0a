# Builds what is missing or stale. Sourced by examples/run and benchmarks/run, after jdk.sh.
# Needs $root, the top of the checkout, and $jdk_home.

agent_jar=$root/agent/target/gmp.jar

# Succeeds if file $1 is missing, or older than the root pom or the sources of the modules that follow.
is_stale() {
  local product=$1 module
  shift
  [[ -f $product && ! $root/pom.xml -nt $product ]] || return 0
  for module; do
    [[ -z $(find "$module/pom.xml" "$module/src/main" -newer "$product" 2>/dev/null) ]] || return 0
  done
  return 1
}

# Brings the agent and module $1, which makes jar $2, up to date. GMP_BUILD=off takes them as they are.
build() {
  [[ ${GMP_BUILD:-on} != off ]] || return 0
  local pom log modules='' agent_sources=()
  for pom in "$root"/*/pom.xml; do
    case $pom in
      "$root"/examples/* | "$root"/benchmarks/*) ;;
      *) agent_sources+=("${pom%/pom.xml}") ;;
    esac
  done
  if is_stale "$agent_jar" "${agent_sources[@]}"; then modules=agent; fi
  # The module runs with its own copy of the API.
  if is_stale "$2" "$root/$1" "$root/api"; then modules=${modules:+$modules,}$1; fi
  [[ -n $modules ]] || return 0

  if ! command -v mvn >/dev/null; then
    echo "Building needs Maven, and there is no mvn on the PATH." >&2
    exit 2
  fi
  echo "Building ${modules/,/ and } ..." >&2
  # Maven warns about its own libraries on a recent JDK, so its output is shown only if it fails.
  if ! log=$(cd "$root" && JAVA_HOME=$jdk_home mvn -B -q -Dquick -DskipTests package -pl "$modules" -am 2>&1); then
    echo "$log" >&2
    exit 1
  fi
  # Maven leaves alone a jar whose content would not change.
  touch "$agent_jar" "$2"
}
