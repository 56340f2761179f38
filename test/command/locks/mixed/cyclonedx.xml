<?xml version="1.0" ?>
<bom xmlns="http://cyclonedx.org/schema/bom/1.6" serialNumber="urn:uuid:afb1c98d-a32f-437c-8fac-eff6bc5553ee" version="1">
  <metadata>
    <timestamp>2026-12-24T19:02:10.231748+00:00</timestamp>
    <component type="application" bom-ref="root-component">
      <name>mixed</name>
    </component>
  </metadata>
  <components>
    <component type="library" bom-ref="forked==0.1">
      <name>forked</name>
      <version>0.1</version>
      <purl>pkg:pypi/forked@0.1?vcs_url=git%2Bhttp://127.0.0.1:37703/forked.git%40667698f48c1f06decd23ff357c361f47de920850</purl>
      <externalReferences>
        <reference type="vcs">
          <url>http://127.0.0.1:37703/forked.git#667698f48c1f06decd23ff357c361f47de920850</url>
          <comment>PackageSource: VCS 'git'</comment>
        </reference>
      </externalReferences>
      <properties>
        <property name="cdx:python:package:source:vcs:commit_id">667698f48c1f06decd23ff357c361f47de920850</property>
      </properties>
    </component>
    <component type="library" bom-ref="nearby==0.1">
      <name>nearby</name>
      <version>0.1</version>
      <externalReferences>
        <reference type="distribution">
          <url>file:///srv/mixed/nearby</url>
          <comment>PackageSource: Local</comment>
        </reference>
      </externalReferences>
    </component>
    <component type="library" bom-ref="orm==0.9">
      <name>orm</name>
      <version>0.9</version>
      <purl>pkg:pypi/orm@0.9</purl>
    </component>
  </components>
  <dependencies>
    <dependency ref="forked==0.1"/>
    <dependency ref="nearby==0.1"/>
    <dependency ref="orm==0.9"/>
    <dependency ref="root-component"/>
  </dependencies>
</bom>
