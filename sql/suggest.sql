\pset null '(null)'
SELECT text, pep440_suggest(text)
FROM unnest(ARRAY[
	-- Valid, if by accident.
	'1.0.0', '2013b', '9374c63', '5.0.CR2',
	-- Decoration.
	'2.0.0-final', '2.0.0-stable', '2.0.0.', '3.0.0b3-', 'release-1.2', '"1.0"',
	-- As a link or a purl writes it.
	'2.0.1%2Bcu118', '1%212.0%2bx',
	-- Release numbers.
	'1_2_3', '1..2', '1:2.0', '2013-01-21T20:33:09+0100', '2004d', '0.3.2d.dev',
	-- Pre-, post- and dev releases.
	'1.0~rc1', '1.0 beta 2', '0.3m1', '0.7.10p1', '0.7.1.fix1',
	'1.0beta6.1', '10.0.2-1.1', '0.2dev-r6', '0.7.4.svn.r2010', '1.5.0-SNAPSHOT',
	-- What is left becomes the local label.
	'0.23ubuntu1', '1.0-83-g89149e7', '1.0-a1b2c3d', '0.9-eevee', '2.0.1rc2-git',
	-- No version.
	'', 'trunk', 'a3', '89149e7', '1234-fix-login', '2.x', '1.0,<2'
]) AS text;

SELECT text, pep440_specifier_suggest(text)
FROM unnest(ARRAY[
	'<2, >=1', '>=3.6.*', '<4.*', '>=3.7<3.9', '>=2.7 !=3.0.*', '>=2.7 and <3',
	'>=''4.4''', '>=4.4.', '>=3.6:', '(>=1.0)', '!=3.0*', '3.x', '=2.18', '2.18',
	'=>1.0', '> = 1', '3.6+', '~>1.4', '>=1.0+cu112', '==0.23ubuntu1', '*',
	'!=~5.0,>=4.12', '==~5', '<=1.0+cpu', '~=1.4+cpu',
	'==2.0.1%2Bcu118', '3.6%2B',
	-- A bound that excludes nothing.
	'>dev', '>= DEV', '<2,>dev', '>.dev0,!=dev,<2',
	-- Without its label, the clause would admit other versions.
	'>=3.2.25,<3.2.25+local.1', '>1.0+cpu', '<0.8.3ubuntu7.5',
	-- Ambiguous.
	'!=~5.0.1', '!=~~5', '<dev', '==dev', '>develop', '>dev,2',
	'<=20.1.*', '>3.*', '~=4', '~=3.6.*', '2.7,>=3.3', '^1.2', '>=1 or <0.5',
	'==1.0 2.0', '==2.12.0.dev*', '>=1.0-custom'
]) AS text;

SELECT '2.0.1%2Bcu118'::text::pep440;
