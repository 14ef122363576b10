import { expect, it } from "vitest";
import { skipFacts, testFacts } from "../../../src/languages/tests.js";

const SAMPLES: [path: string, text: string, outline: string[]][] = [
  [
    "CartTest.java",
    `class CartTest {
      @Test void adds() { assertEquals(2, add(1)); assertThat(add(2)).isEqualTo(3); assertTrue(true); }
      @Test(expected = Bad.class) public void refuses() { add(-1); }
      @Test @Disabled("later") void off() { verify(mock).save(); }
      @Test @DisabledOnOs(WINDOWS) void posix() {}
      @Test void assumes() { assumeTrue(isMac()); }
      @BeforeEach void testSetup() {}
    }`,
    [
      "CartTest.adds: 2",
      "CartTest.refuses: 1",
      "CartTest.off: 1 always",
      "CartTest.posix: 0 conditional",
      "CartTest.assumes: 0 conditional",
    ],
  ],
  [
    "CartTest.kt",
    `class CartTest {
      @Test fun \`adds tax\`() {
        assertEquals(2, add(1))
        add(2) shouldBe 3
      }
      @Test fun refuses() {
        assertThrows<Bad> { add(-1) }
      }
      @Test @Ignore fun off() {}
    }
    class CartSpec : FunSpec({
      test("sums") { total shouldBe 1 }
      xtest("later") { }
    })`,
    [
      "CartTest.adds tax: 2",
      "CartTest.refuses: 1",
      "CartTest.off: 0 always",
      "CartSpec.sums: 1",
      "CartSpec.later: 0 always",
    ],
  ],
  [
    "CartSpec.scala",
    `class CartSpec extends AnyFlatSpec {
      test("adds") { assert(add(1) == 2) }
      ignore("off") { }
      "A cart" should "sum" in { total shouldBe 1 }
      it should "wait" ignore { }
    }`,
    [
      "CartSpec.adds: 1",
      "CartSpec.off: 0 always",
      "CartSpec.A cart should sum: 1",
      "CartSpec.it should wait: 0 always",
    ],
  ],
  [
    "CartTests.cs",
    `class CartTests {
      [Fact] public void Adds() { Assert.Equal(2, Add(1)); Add(2).Should().Be(3); Assert.True(true); }
      [Fact(Skip = "later")] public void Off() { Assert.Throws<Bad>(() => Add(-1)); }
      [Test, Ignore("later")] public void Ignored() {}
      [Test] public void Posix() { if (IsWindows) Assert.Ignore(); }
    }`,
    ["CartTests.Adds: 2", "CartTests.Off: 1 always", "CartTests.Ignored: 0 always", "CartTests.Posix: 0 conditional"],
  ],
  [
    "cart_spec.rb",
    `RSpec.describe Cart do
      it "adds" do
        expect(add(1)).to eq(2)
        expect(true).to be(true)
      end
      xit("off") { expect { add(-1) }.to raise_error(Bad) }
      it "waits", skip: "later" do
      end
      it "is posix" do
        skip "windows" if Gem.win_platform?
      end
    end
    class CartTest < Minitest::Test
      def test_adds
        skip
        assert_equal 2, add(1)
      end
    end`,
    [
      "Cart > adds: 1",
      "Cart > off: 1 always",
      "Cart > waits: 0 always",
      "Cart > is posix: 0 conditional",
      "CartTest.test_adds: 1 always",
    ],
  ],
  [
    "CartTest.php",
    `<?php
    class CartTest extends TestCase {
      public function testAdds() { $this->assertSame(2, $cart->add(1)); self::assertTrue(true); }
      /** @test */
      public function refuses() { $this->expectException(Bad::class); }
      #[Test] public function off() { $this->markTestSkipped("later"); }
    }
    it("sums", function () { expect($total)->toBe(1); })->skip();`,
    ["CartTest.testAdds: 1", "CartTest.refuses: 1", "CartTest.off: 0 always", "sums: 1 always"],
  ],
  [
    "cart_test.cpp",
    `TEST(Cart, Adds) { EXPECT_EQ(2, add(1)); EXPECT_TRUE(true); }
TEST_F(Cart, DISABLED_Off) { ASSERT_TRUE(add(1)); }
TEST(Cart, Posix) { if (windows) GTEST_SKIP() << "posix"; }
TEST(Cart, Later) { GTEST_SKIP() << "later"; }
TEST_CASE("sums", "[cart]") { REQUIRE(total == 1); }`,
    ["Cart.Adds: 1", "Cart.DISABLED_Off: 1 always", "Cart.Posix: 0 conditional", "Cart.Later: 0 always", "sums: 1"],
  ],
  [
    "test_cart.c",
    `void test_adds(void) { TEST_ASSERT_EQUAL(2, add(1)); }\nvoid test_off(void) { TEST_IGNORE(); }`,
    ["test_adds: 1", "test_off: 0 always"],
  ],
];

it.each(SAMPLES)("reads the tests of %s", async (path, text, outline) => {
  const { tests } = await testFacts.derive(text, path);
  expect(tests.map(({ name, assertions, skipped }) => `${name}: ${assertions} ${skipped ?? ""}`.trim())).toEqual(
    outline,
  );
  const skips = await skipFacts.derive(text, path);
  expect(skips?.skipped).toHaveLength(outline.filter((line) => line.endsWith("always")).length);
});

it.each([
  [
    "a_test.go",
    `package a\nfunc TestA(t *testing.T) {\nif runtime.GOOS == "linux" {\nrun(t)\nreturn\n}\nt.Skip()\n}\n`,
    "conditional",
  ],
  [
    "a_test.go",
    `package a\nfunc TestA(t *testing.T) {\nswitch os.Getenv("DB") {\ncase "pg":\nreturn\n}\nt.Skip()\n}\n`,
    "conditional",
  ],
  [
    "test_a.py",
    `def test_a():\n    if sys.platform == "linux":\n        return\n    pytest.skip("no")\n`,
    "conditional",
  ],
  ["a.test.js", `it("a", function () { if (process.env.CI) return run(); this.skip(); });`, "conditional"],
  ["a_spec.rb", `it "a" do\n  return run if linux?\n  skip\nend\n`, "conditional"],
  ["a_test.go", `package a\nfunc TestA(t *testing.T) {\nf := func() { if x { return } }\nt.Skip()\n}\n`, "always"],
  ["test_a.py", `def test_a():\n    pytest.skip("no")\n    if x:\n        return\n`, "always"],
  ["test_a.py", `def test_a():\n    if x:\n        prepare()\n    pytest.skip("no")\n`, "always"],
])("a skip is conditional only after a branch that leaves the test: %s %#", async (path, text, skipped) => {
  expect((await testFacts.derive(text, path)).tests.map((test) => test.skipped)).toEqual([skipped]);
});
