# Finding a rare race, and replaying it
say "A payment arrives just as a booking's 15-minute hold ends. The explorer tries many schedules, in virtual time."
printf '\n  %sjava -jar gmp.jar explore%s: search, then replay the failure in a fresh JVM\n' "$bold" "$normal"
# It exits with 1 when it finds a failure, and with 2 on a JDK before 25.
"$jdk_home/bin/java" -jar "$agent_jar" explore --schedules 100000 -- -cp "$classpath" gmp.examples.RareRace 2>&1 |
  sed 's/^/    /' || true
