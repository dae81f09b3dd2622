<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 http://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>

  <files>
    <file>
      <source>${project.build.directory}/${project.build.finalName}-runnable.jar</source>
      <outputDirectory>lib</outputDirectory>
      <destName>casaba.jar</destName>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>${project.build.directory}/completion.sh</source>
      <outputDirectory>share</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <directory>src/main/archive</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>bin/*</include>
        <include>lib/*</include>
      </includes>
      <fileMode>0755</fileMode>
    </fileSet>
    <!-- The manual and what it links to, laid out as in the checkout so that the links hold. -->
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>LICENSE</include>
        <include>*.md</include>
        <include>docs/**</include>
        <include>proto/src/main/proto/**</include>
        <include>integration-tests/examples/*/*</include>
        <include>integration-tests/src/test/java/dev/casaba/examples/*</include>
      </includes>
      <excludes>
        <exclude>**/node_modules</exclude>
        <exclude>**/__pycache__</exclude>
      </excludes>
    </fileSet>
  </fileSets>
</assembly>
