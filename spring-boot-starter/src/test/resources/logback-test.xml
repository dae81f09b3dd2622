<configuration>
  <include resource="org/springframework/boot/logging/logback/defaults.xml"/>
  <include resource="org/springframework/boot/logging/logback/console-appender.xml"/>
  <root level="WARN">
    <appender-ref ref="CONSOLE"/>
  </root>
  <!-- Many tests expect the start to fail. -->
  <logger name="org.springframework.boot" level="OFF"/>
  <logger name="org.springframework.context" level="OFF"/>
</configuration>
