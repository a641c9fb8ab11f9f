//! protox compiles `shop.proto`, so the build needs no `protoc`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=locales");
    println!("cargo::rerun-if-changed=shop.proto");
    // One type of order serves all three protocols.
    let input = "#[derive(serde::Deserialize, async_graphql::InputObject)]";
    tonic_prost_build::configure()
        .message_attribute("shop.Order", input)
        .message_attribute("shop.Line", input)
        .message_attribute(
            "shop.Receipt",
            "#[derive(serde::Serialize, async_graphql::SimpleObject)]",
        )
        .compile_fds(protox::compile(["shop.proto"], ["."])?)?;
    Ok(())
}
