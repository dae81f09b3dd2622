<configuration>
  <!-- Standard output is how a sample worker talks to its test. -->
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder><pattern>%level %logger{0}: %msg%n</pattern></encoder>
  </appender>
  <!-- It complains when it closes a database that a test has already stopped. -->
  <logger name="io.zonky" level="OFF"/>
  <!-- On a busy machine it warns of each job whose filters were slow. -->
  <logger name="org.jobrunr.jobs.filters" level="ERROR"/>
  <root level="WARN"><appender-ref ref="console"/></root>
</configuration>
