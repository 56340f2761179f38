<?xml version="1.0" ?>
<bom xmlns="http://cyclonedx.org/schema/bom/1.6" serialNumber="urn:uuid:a73248eb-7489-468c-80c1-da6c70ef2456" version="1">
  <metadata>
    <timestamp>2026-12-24T19:02:07.006711+00:00</timestamp>
    <component type="application" bom-ref="root-component">
      <name>shop</name>
    </component>
  </metadata>
  <components>
    <component type="library" bom-ref="Web==4.2.10rc1">
      <name>Web</name>
      <version>4.2.10rc1</version>
      <purl>pkg:pypi/web@4.2.10rc1</purl>
    </component>
    <component type="library" bom-ref="Zope.Thing==1!2.0">
      <name>Zope.Thing</name>
      <version>1!2.0</version>
      <purl>pkg:pypi/zope.thing@1%212.0</purl>
    </component>
    <component type="library" bom-ref="orm==0.9">
      <name>orm</name>
      <version>0.9</version>
      <purl>pkg:pypi/orm@0.9</purl>
    </component>
    <component type="library" bom-ref="safe==3.0">
      <name>safe</name>
      <version>3.0</version>
      <purl>pkg:pypi/safe@3.0</purl>
    </component>
    <component type="library" bom-ref="web_forms==1.0+cpu">
      <name>web_forms</name>
      <version>1.0+cpu</version>
      <purl>pkg:pypi/web-forms@1.0%2Bcpu</purl>
    </component>
  </components>
  <dependencies>
    <dependency ref="Web==4.2.10rc1">
      <dependency ref="Zope.Thing==1!2.0"/>
      <dependency ref="orm==0.9"/>
    </dependency>
    <dependency ref="Zope.Thing==1!2.0"/>
    <dependency ref="orm==0.9"/>
    <dependency ref="root-component"/>
    <dependency ref="safe==3.0"/>
    <dependency ref="web_forms==1.0+cpu">
      <dependency ref="safe==3.0"/>
    </dependency>
  </dependencies>
</bom>
