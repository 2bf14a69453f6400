<?xml version="1.0" encoding="UTF-8"?>
<!-- The command line, to be unpacked anywhere. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>cli</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <files>
    <file>
      <source>bin/kbuildlint</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>${project.build.directory}/${project.build.finalName}.jar</source>
      <outputDirectory>lib</outputDirectory>
      <destName>kbuildlint.jar</destName>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>LICENSE</source>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>NOTICE</source>
      <fileMode>0644</fileMode>
    </file>
  </files>
</assembly>
