# Finds the installed JDK that suits gmp best. Sourced by examples/run and benchmarks/run.
# Keep to bash 3.2, which is what macOS ships.

# Prints the feature version of the JDK in folder $1, or nothing if there is no JDK there.
jdk_version() {
  [[ -x $1/bin/javac && -r $1/release ]] || return 0
  sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release"
}

# Higher is better: 25, then 24 down to 21, then the rest, which get the threads engine.
jdk_rank() {
  if (($1 >= 21 && $1 <= 25)); then echo $((1000 + $1)); elif (($1 >= 17)); then echo "$1"; else echo 0; fi
}

# Prints every folder that may hold a JDK, one a line. Among equals the first wins.
jdk_candidates() {
  local java
  echo "${JAVA_HOME:-}"
  type -ap java | while IFS= read -r java; do
    java=$(readlink -f "$java" 2>/dev/null || echo "$java")
    echo "${java%/bin/java}"
  done
  printf '%s\n' /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    {,"${HOME:-}"}/Library/Java/JavaVirtualMachines/*/Contents/Home \
    {/opt/homebrew,/usr/local}/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    "${SDKMAN_DIR:-${HOME:-}/.sdkman}"/candidates/java/* "${HOME:-}"/.jdks/*
}

# Sets jdk_home and jdk_major to the JDK in folder $1, or to the best one if $1 is empty.
find_jdk() {
  local home version rank best=0
  while IFS= read -r home; do
    version=$(jdk_version "$home")
    rank=$(jdk_rank "${version:-0}")
    if ((rank > best)); then
      best=$rank jdk_home=$(cd "$home" && pwd) jdk_major=$version
    fi
  done < <(if [[ -n $1 ]]; then echo "$1"; else jdk_candidates; fi)
  if ((best == 0)); then
    echo "Found no JDK 17 or later${1:+ in $1}. Install one (25 is best) and set JAVA_HOME to it." >&2
    exit 2
  fi
}
