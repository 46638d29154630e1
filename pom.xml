<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>io.posteriorblocks</groupId>
  <artifactId>posterior-blocks</artifactId>
  <!-- The one source of the version. mvn spotless:apply copies it to the R and Python packages and the docs. -->
  <version>1.3.0</version>
  <name>Posterior Blocks</name>
  <description>Blocks for blockwise MCMC from posterior draws, on Apache Spark</description>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <!-- A fixed time for the archives' entries makes two builds of one commit the same, byte for byte. -->
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
    <spark.version>4.3.0</spark.version>
    <scala.version>2.13.18</scala.version>
    <hadoop.version>3.5.0</hadoop.version>
    <picocli.version>4.7.7</picocli.version>
    <fastdoubleparser.version>2.0.1</fastdoubleparser.version>
    <jhdf.version>0.10.0</jhdf.version>
    <jna.version>5.19.1</jna.version>
    <javacpp.version>1.5.13</javacpp.version>
    <openblas.native.version>0.3.31</openblas.native.version>
    <openblas.version>${openblas.native.version}-${javacpp.version}</openblas.version>
    <!-- Records carry large arrays between stages and are never compared. -->
    <errorprone>-Xplugin:ErrorProne -Xep:ArrayRecordComponent:OFF</errorprone>
    <!-- Most tests leave a core idle, so two JVMs share the classes of tests between them. -->
    <forkCount>2</forkCount>
    <!-- Failsafe does not read -DskipTests by itself. -->
    <skipTests>false</skipTests>
    <skipITs>${skipTests}</skipITs>
    <slow.deployment>deployment</slow.deployment>
    <slow.calibration>calibration</slow.calibration>
    <!-- The profile of the same name turns each of these tags on. -->
    <excludedGroups>${slow.deployment},${slow.calibration}</excludedGroups>
  </properties>

  <dependencies>
    <!-- Pinned: through spark-mllib, Maven picks an older Scala, which fails at run time. -->
    <dependency>
      <groupId>org.scala-lang</groupId>
      <artifactId>scala-library</artifactId>
      <version>${scala.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>

    <!-- Log4j's classes carry this annotation, and -Xlint:all wants to see it. -->
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.annotation.versioning</artifactId>
      <version>1.1.2</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>${picocli.version}</version>
    </dependency>
    <dependency>
      <groupId>ch.randelshofer</groupId>
      <artifactId>fastdoubleparser</artifactId>
      <version>${fastdoubleparser.version}</version>
    </dependency>
    <!-- Spark ships all that jHDF depends on. -->
    <dependency>
      <groupId>io.jhdf</groupId>
      <artifactId>jhdf</artifactId>
      <version>${jhdf.version}</version>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>${jna.version}</version>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>javacpp</artifactId>
      <version>${javacpp.version}</version>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>javacpp</artifactId>
      <version>${javacpp.version}</version>
      <classifier>linux-x86_64</classifier>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>javacpp</artifactId>
      <version>${javacpp.version}</version>
      <classifier>linux-arm64</classifier>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>javacpp</artifactId>
      <version>${javacpp.version}</version>
      <classifier>macosx-x86_64</classifier>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>javacpp</artifactId>
      <version>${javacpp.version}</version>
      <classifier>macosx-arm64</classifier>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <version>${openblas.version}</version>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <version>${openblas.version}</version>
      <classifier>linux-x86_64</classifier>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <version>${openblas.version}</version>
      <classifier>linux-arm64</classifier>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <version>${openblas.version}</version>
      <classifier>macosx-x86_64</classifier>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <version>${openblas.version}</version>
      <classifier>macosx-arm64</classifier>
    </dependency>

    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>6.1.3</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.7</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-client-minicluster</artifactId>
      <version>${hadoop.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <finalName>posterior-blocks</finalName>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <directory>src/main/version</directory>
        <targetPath>io/posteriorblocks/internal/result</targetPath>
        <filtering>true</filtering>
      </resource>
      <resource>
        <directory>src/main/notices</directory>
        <targetPath>META-INF</targetPath>
        <filtering>true</filtering>
      </resource>
      <resource>
        <!-- The R package and the exported blocks.R and nimble.R share this code. -->
        <directory>src/main/r/R</directory>
        <targetPath>io/posteriorblocks/internal/output</targetPath>
        <includes>
          <include>common.R</include>
          <include>demon_*.R</include>
          <include>nimble_*.R</include>
        </includes>
      </resource>
      <resource>
        <!-- At the jar's root, Python can import it from the jar. -->
        <directory>src/main/python</directory>
        <includes>
          <include>posterior_blocks/*.py</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
        <configuration>
          <!-- The other default is @, which package URLs hold. -->
          <useDefaultDelimiters>false</useDefaultDelimiters>
          <delimiters>
            <delimiter>${*}</delimiter>
          </delimiters>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
        <configuration>
          <proc>none</proc>
        </configuration>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/test/java</root>
                <root>${project.basedir}/src/bench/java</root>
              </compileSourceRoots>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <argLine>-Xmx3g -XX:+UseParallelGC @conf/jvm.options</argLine>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
            <!-- From a folder of classes, OpenBLAS loads twice, and the second copy would start threads that spin. -->
            <OPENBLAS_NUM_THREADS>1</OPENBLAS_NUM_THREADS>
          </environmentVariables>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <argLine>-Xmx2g @conf/jvm.options</argLine>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
          </environmentVariables>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <!-- CalibrationIT is the longest, and would leave a core idle if it started last. -->
          <runOrder>alphabetical</runOrder>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.5.1</version>
        <configuration>
          <outputDirectory>${project.build.directory}/unfinished</outputDirectory>
          <!-- Otherwise a second build would shade the shaded jar. -->
          <forceCreation>true</forceCreation>
          <excludes>
            <exclude>**/libopenblas_nolapack.so.0</exclude>
          </excludes>
          <archive>
            <compress>false</compress>
            <manifest>
              <mainClass>io.posteriorblocks.internal.cli.Main</mainClass>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <dependencyReducedPomLocation>${project.basedir}/.reduced-pom.xml</dependencyReducedPomLocation>
              <artifactSet>
                <excludes>
                  <exclude>org.jspecify:jspecify</exclude>
                </excludes>
              </artifactSet>
              <!-- org.bytedeco keeps its name, since JNI binds native functions by package. -->
              <relocations>
                <relocation>
                  <pattern>picocli</pattern>
                  <shadedPattern>io.posteriorblocks.shaded.picocli</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>io.jhdf</pattern>
                  <shadedPattern>io.posteriorblocks.shaded.jhdf</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>ch.randelshofer.fastdoubleparser</pattern>
                  <shadedPattern>io.posteriorblocks.shaded.fastdoubleparser</shadedPattern>
                </relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <!-- In these places, a library's licence would pass for the whole jar's. -->
                    <exclude>LICENSE</exclude>
                    <exclude>META-INF/*LICENSE</exclude>
                    <exclude>META-INF/NOTICE</exclude>
                    <exclude>CHANGES.md</exclude>
                    <exclude>simplelogger.properties</exclude>
                    <exclude>META-INF/versions/**</exclude>
                    <exclude>META-INF/native-image/**</exclude>
                    <exclude>org/bytedeco/openblas/*/include/**</exclude>
                    <exclude>org/bytedeco/openblas/*/lib/**</exclude>
                    <exclude>**/*openblas_full*</exclude>
                    <!-- This copy needs glibc 2.35, and every Linux has its own. -->
                    <exclude>org/bytedeco/openblas/linux-*/libgcc_s*</exclude>
                    <exclude>META-INF/AL2.0</exclude>
                    <exclude>META-INF/LGPL2.1</exclude>
                  </excludes>
                </filter>
                <filter>
                  <artifact>org.bytedeco:openblas</artifact>
                  <excludes>
                    <exclude>org/bytedeco/openblas/linux-*/**</exclude>
                    <exclude>**/*.class</exclude>
                    <exclude>META-INF/maven/**</exclude>
                  </excludes>
                </filter>
              </filters>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- Lays out target/spark, the Spark that scripts/blocks and the tests use without SPARK_HOME. -->
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>provided</includeScope>
              <outputDirectory>${project.build.directory}/spark/jars</outputDirectory>
              <silent>true</silent>
            </configuration>
          </execution>
          <execution>
            <!-- This jar is never run. It holds the texts of the GNU licences, which the jars of OpenBLAS lack. -->
            <id>gnu-licences</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.codehaus.mojo</groupId>
                  <artifactId>license-maven-plugin</artifactId>
                  <version>2.7.1</version>
                  <destFileName>gnu-licences.jar</destFileName>
                </artifactItem>
              </artifactItems>
              <outputDirectory>${project.build.directory}/unfinished</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <!--
              Relocates OpenBLAS for Linux, as the shade plugin does classes. The dynamic linker takes any two libraries
              named libopenblas.so.0 for the same one, so ours and a system's, which MLlib loads, would crash the JVM.
              The new name is as long as the old, so nothing in the files moves.
            -->
            <phase>process-resources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target xmlns:unless="ant:unless">
                <property name="marker" value="${project.build.outputDirectory}/org/bytedeco/openblas/relocated-${openblas.version}"/>
                <available property="relocated" file="${marker}"/>
                <sequential unless:set="relocated">
                  <unzip dest="${project.build.outputDirectory}">
                    <file file="${org.bytedeco:openblas:jar:linux-x86_64}"/>
                    <file file="${org.bytedeco:openblas:jar:linux-arm64}"/>
                    <patternset includes="org/**/*.so*" excludes="**/*_full*,**/lib/**"/>
                  </unzip>
                  <replace dir="${project.build.outputDirectory}/org" includes="**/*openblas*.so*" encoding="ISO-8859-1"
                           token="libopenblas.so.0" value="libpb_oblas.so.0" failOnNoReplacements="true"/>
                  <!-- JavaCPP makes this copy when it unpacks a jar, but not for the tests, which run on a folder. -->
                  <copy todir="${project.build.outputDirectory}">
                    <fileset dir="${project.build.outputDirectory}" includes="**/libopenblas.so.0"/>
                    <globmapper from="*.so.0" to="*_nolapack.so.0"/>
                  </copy>
                  <touch file="${marker}"/>
                </sequential>
                <!-- The shade plugin would date these files by the builder's time zone, so that builds would differ. -->
                <unzip src="${org.bytedeco:openblas:jar}" dest="${project.build.outputDirectory}">
                  <patternset includes="org/**/*.class,META-INF/maven/**"/>
                </unzip>
              </target>
            </configuration>
          </execution>
          <execution>
            <id>collect-licences</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="licences" value="${project.build.outputDirectory}/META-INF/licenses"/>
                <unzip src="${io.jhdf:jhdf:jar}" dest="${licences}/jhdf">
                  <patternset includes="LICENSE"/>
                </unzip>
                <unzip src="${ch.randelshofer:fastdoubleparser:jar}" dest="${licences}/fastdoubleparser">
                  <patternset includes="META-INF/*LICENSE,META-INF/NOTICE"/>
                  <flattenmapper/>
                </unzip>
                <!-- The jars of picocli and JavaCPP lack the text of their licence, which Commons Lang's has. -->
                <unzip src="${org.apache.commons:commons-lang3:jar}" dest="${licences}">
                  <patternset includes="META-INF/LICENSE.txt"/>
                  <mergemapper to="Apache-2.0.txt"/>
                </unzip>
                <unzip src="${project.build.directory}/unfinished/gnu-licences.jar" dest="${licences}">
                  <patternset includes="**/gpl_v3/license.txt,**/lgpl_v2_1/license.txt"/>
                  <regexpmapper from="(\w+)/license.txt" to="\1.txt"/>
                </unzip>
                <!-- The first comment of each of these headers is a copyright with its licence. -->
                <copy todir="${licences}/openblas" encoding="UTF-8">
                  <zipfileset src="${org.bytedeco:openblas:jar:linux-x86_64}" includes="**/cblas.h,**/f77blas.h,**/lapacke.h"/>
                  <regexpmapper from="(\w+)\.h$" to="\1.txt"/>
                  <filterchain>
                    <tokenfilter>
                      <filetokenizer/>
                      <replaceregex pattern="\A.*?(/\*.*?\*/\n)\n.*" replace="\1" flags="s"/>
                    </tokenfilter>
                  </filterchain>
                </copy>
              </target>
            </configuration>
          </execution>
          <execution>
            <!-- The jar gets its name last and by a rename, so that no run sees half of it or has it changed under it. -->
            <id>publish-jar</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <copy file="${project.build.directory}/unfinished/posterior-blocks.jar"
                      tofile="${project.build.directory}/unfinished/copy" overwrite="true"/>
                <!-- Ant's own move deletes the old jar first, so it serves only where there is no mv. -->
                <exec executable="mv" dir="${project.build.directory}" osfamily="unix" failonerror="true">
                  <arg line="-f unfinished/copy posterior-blocks.jar"/>
                </exec>
                <move file="${project.build.directory}/unfinished/copy"
                      tofile="${project.build.directory}/posterior-blocks.jar" failonerror="false" quiet="true"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <version>3.2.0</version>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- The checks, the archive, the R package and the wheel. scripts/blocks leaves them out with -Dquick. -->
      <id>full</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <annotationProcessorPaths>
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>2.42.0</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.14.4</version>
                </path>
              </annotationProcessorPaths>
              <showWarnings>true</showWarnings>
              <compilerArgs>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>-Werror</arg>
              </compilerArgs>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>-Xlint:all</arg>
                    <arg>${errorprone} -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=io.posteriorblocks</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${errorprone} -Xep:NullAway:OFF -XepOpt:NullAway:AnnotatedPackages=io.posteriorblocks</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <version>3.11.0</version>
            <configuration>
              <java>
                <includes>
                  <include>src/**/*.java</include>
                </includes>
                <palantirJavaFormat>
                  <version>2.103.0</version>
                </palantirJavaFormat>
                <removeUnusedImports/>
              </java>
              <formats>
                <format>
                  <includes>
                    <include>src/main/resources/**</include>
                    <include>src/main/r/**</include>
                    <include>src/*/python/**/*.py</include>
                    <include>scripts/*</include>
                    <include>conf/*</include>
                    <include>**/*.md</include>
                  </includes>
                  <trimTrailingWhitespace/>
                  <endWithNewline/>
                  <replaceRegex>
                    <name>The project's version</name>
                    <searchRegex>(^Version: |^__version__ = "|posterior-blocks&lt;/artifactId>\s+&lt;version>)[0-9.]+</searchRegex>
                    <replacement>$1${project.version}</replacement>
                  </replaceRegex>
                </format>
              </formats>
            </configuration>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <!-- Adds the fields that R CMD build would. -->
                <id>r-description</id>
                <phase>prepare-package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <concat destfile="${project.build.directory}/unfinished/DESCRIPTION">
                      <file file="src/main/r/DESCRIPTION"/>
                      <string value="NeedsCompilation: no&#10;Packaged: ${project.build.outputTimestamp}; maven&#10;"/>
                    </concat>
                  </target>
                </configuration>
              </execution>
              <execution>
                <id>wheel</id>
                <phase>package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <exec executable="${java.home}/bin/java" failonerror="true">
                      <arg line="src/assembly/Wheel.java target"/>
                    </exec>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <version>3.8.0</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>single</goal>
                </goals>
                <configuration>
                  <descriptors>
                    <descriptor>src/assembly/archive.xml</descriptor>
                  </descriptors>
                  <attach>false</attach>
                  <tarLongFileMode>posix</tarLongFileMode>
                </configuration>
              </execution>
              <execution>
                <id>r-package</id>
                <phase>package</phase>
                <goals>
                  <goal>single</goal>
                </goals>
                <configuration>
                  <descriptors>
                    <descriptor>src/assembly/r-package.xml</descriptor>
                  </descriptors>
                  <finalName>posteriorblocks_${project.version}</finalName>
                  <appendAssemblyId>false</appendAssemblyId>
                  <attach>false</attach>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <!-- Adds longer calibrations in NIMBLE, and shows that they fail when a move is broken. -->
      <id>calibration</id>
      <properties>
        <slow.calibration>nothing</slow.calibration>
      </properties>
    </profile>
    <profile>
      <!-- Adds the slow tests: a standalone cluster, YARN, HDFS, S3, Spark 3.5 and installation elsewhere. -->
      <id>deployment</id>
      <properties>
        <slow.deployment>nothing</slow.deployment>
        <!-- These tests share folders, and their clusters need the whole machine. -->
        <forkCount>1</forkCount>
      </properties>
      <dependencies>
        <!-- YARN's resource manager needs it, and Hadoop's shaded jars leave it out. -->
        <dependency>
          <groupId>org.bouncycastle</groupId>
          <artifactId>bcpkix-jdk18on</artifactId>
          <version>1.82</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <!-- These jars go to the processes that the tests start, and are on no class path of the build. -->
                <id>platforms</id>
                <phase>pre-integration-test</phase>
                <goals>
                  <goal>copy</goal>
                </goals>
                <configuration>
                  <artifactItems>
                    <artifactItem>
                      <groupId>org.apache.spark</groupId>
                      <artifactId>spark-yarn_2.13</artifactId>
                      <version>${spark.version}</version>
                      <outputDirectory>${project.build.directory}/platforms/yarn</outputDirectory>
                    </artifactItem>
                    <artifactItem>
                      <groupId>org.apache.hadoop</groupId>
                      <artifactId>hadoop-aws</artifactId>
                      <version>${hadoop.version}</version>
                      <outputDirectory>${project.build.directory}/platforms/s3a</outputDirectory>
                    </artifactItem>
                    <!-- The next two have the versions that hadoop-aws depends on. -->
                    <artifactItem>
                      <groupId>software.amazon.awssdk</groupId>
                      <artifactId>bundle</artifactId>
                      <version>2.35.4</version>
                      <outputDirectory>${project.build.directory}/platforms/s3a</outputDirectory>
                    </artifactItem>
                    <artifactItem>
                      <groupId>software.amazon.s3.analyticsaccelerator</groupId>
                      <artifactId>analyticsaccelerator-s3</artifactId>
                      <version>1.3.1</version>
                      <outputDirectory>${project.build.directory}/platforms/s3a</outputDirectory>
                    </artifactItem>
                    <artifactItem>
                      <groupId>org.gaul</groupId>
                      <artifactId>s3proxy</artifactId>
                      <version>2.6.0</version>
                      <classifier>jar-with-dependencies</classifier>
                      <outputDirectory>${project.build.directory}/platforms/s3proxy</outputDirectory>
                    </artifactItem>
                  </artifactItems>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
