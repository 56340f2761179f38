\pset null none

-- All the tags of a small machine, in their order.
SELECT unnest(pep440_tags('3.3', 'win32')) AS tag;

-- The platforms that one stands for.
SELECT platform, string_agg(split_part(tag, '-', 3), ' ' ORDER BY place) AS platforms
FROM unnest(ARRAY['manylinux1_i686', 'manylinux_2_18_aarch64', 'musllinux_1_1_armv8l',
				  'macosx_10_4_x86_64', 'ios_12_1_arm64_iphoneos', 'android_17_x86',
				  'linux_x86_64', 'Win_AMD64']) AS platform,
	 unnest(pep440_tags('3.13', platform)) WITH ORDINALITY AS t (tag, place)
WHERE tag LIKE 'cp313-cp313-%' GROUP BY 1 ORDER BY 1 \g (format=unaligned)

SELECT python, abi, (pep440_tags(python::pep440, 'linux_i686', abi))[:3]
FROM (VALUES ('2.7', NULL), ('3.7', NULL), ('3.14', 'cp314td'), ('3.11', 'pypy311_pp73'),
			 ('3.12', 'graalpy250_312_native')) AS m (python, abi) \g (format=unaligned)

SELECT tags, supported, pep440_tag_rank(tags::text[], supported::text[])
FROM (VALUES ('{c, b}', '{a, b, c, b}'), ('{z}', '{a}'), ('{}', '{a}'), ('{a}', '{}'),
			 ('{NULL, a}', '{NULL, a}'), ('{b}', '[5:6]={a, b}'), ('{c}', '{{a, b}, {c, d}}'),
			 ('{a}', NULL)) AS r (tags, supported);

-- A variable that the machine does not decide is left out.
SELECT pep440_environment('3.12.4', 'musllinux_1_2_aarch64') \g (format=unaligned)
SELECT python, platform, e ->> 'python_full_version' AS full, e ->> 'os_name' AS os_name,
	   e ->> 'sys_platform' AS sys, e ->> 'platform_system' AS system,
	   e ->> 'platform_machine' AS machine
FROM (VALUES ('3.12', 'win32'), ('3.13.0rc1', 'win_amd64'), ('3.12', 'win_arm64'),
			 ('2.7.18', 'manylinux1_i686'), ('3.12', 'linux_armv6l'),
			 ('3.12', 'macosx_14_0_arm64'), ('3.12', 'macosx_14_0_universal2'),
			 ('3.13', 'ios_13_0_arm64_iphoneos'), ('3.13', 'android_24_arm64_v8a'),
			 ('3.12', 'android_24_x86'), ('3.13', 'pyemscripten_2025_0_wasm32'),
			 ('3.12', 'freebsd_14_amd64')) AS m (python, platform),
	 pep440_environment(python::pep440, platform) AS e;
SELECT abi, e ->> 'implementation_name' AS name, e ->> 'implementation_version' AS version,
	   e ->> 'platform_python_implementation' AS implementation
FROM unnest('{cp311, pypy311_pp73, graalpy242_311_native}'::text[]) AS abi,
	 pep440_environment('3.11.7', 'win32', abi) AS e;

SELECT pep440_tags(NULL, 'win32') AS tags, pep440_environment('3.12', NULL) AS environment;

SELECT pep440_tags('3', 'win32');
SELECT pep440_tags('3.12', 'linux-x86_64');
SELECT pep440_tags('3.12', 'macosx_14_arm64');
SELECT pep440_environment('3.12', 'manylinux_2_36_arm64');
SELECT pep440_tags('3.12', 'win32', 'abi3');
SELECT pep440_environment('3.12', 'win32', 'cp313t');
SELECT pep440_tags('3.12', 'manylinux_2_999999_x86_64');
SELECT pep440_tags('3.99', 'manylinux_99_99_x86_64');
